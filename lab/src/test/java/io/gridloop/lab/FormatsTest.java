package io.gridloop.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.powsybl.cgmes.conformity.CgmesConformity1Catalog;
import com.powsybl.cgmes.model.GridModelReference;
import com.powsybl.ieeecdf.converter.IeeeCdfNetworkFactory;
import com.powsybl.iidm.network.Injection;
import com.powsybl.iidm.network.Line;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.PhaseTapChanger;
import com.powsybl.iidm.network.extensions.SlackTerminal;
import com.powsybl.iidm.network.test.DanglingLineNetworkFactory;
import com.powsybl.iidm.network.test.EurostagTutorialExample1Factory;
import com.powsybl.iidm.network.test.FourSubstationsNodeBreakerFactory;
import com.powsybl.loadflow.LoadFlow;
import com.powsybl.loadflow.LoadFlowParameters;
import com.powsybl.openloadflow.OpenLoadFlowParameters;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Device;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.grid.cases.Case;
import io.gridloop.simulator.plant.PowerFlow;
import io.gridloop.testing.SharedData;
import io.gridloop.testing.TestGrids;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each format is read from a file and solved, and must give the flows that Open Load Flow gives for
 * it.
 */
class FormatsTest {
  @TempDir Path folder;

  private Case assertMatchesOpenLoadFlow(Path file) {
    Case read = Case.load(file.toString(), folder);
    Grid grid = read.grid();
    Network network = Network.read(file);
    SlackTerminal.reset(network);
    for (int reference : grid.references()) {
      String unit = grid.generators().get(grid.generatorsAt(reference)[0]).id();
      SlackTerminal.attach(
          ((Injection<?>) network.getIdentifiable(unit)).getTerminal().getBusView().getBus());
    }
    LoadFlowParameters parameters =
        new LoadFlowParameters()
            .setConnectedComponentMode(LoadFlowParameters.ConnectedComponentMode.ALL)
            .setDistributedSlack(false)
            .setUseReactiveLimits(false)
            .setHvdcAcEmulation(false)
            .setVoltageInitMode(LoadFlowParameters.VoltageInitMode.DC_VALUES);
    OpenLoadFlowParameters.create(parameters)
        .setNewtonRaphsonConvEpsPerEq(1e-9)
        .setUseLoadModel(true);
    assertThat(LoadFlow.run(network, parameters).getComponentResults().get(0).getStatus())
        .hasToString("CONVERGED");

    try (PowerFlow flow = new PowerFlow(grid, false)) {
      assertThat(flow.solve()).isEmpty();
      assertThat(
              network
                  .getBranchStream()
                  .filter(
                      branch ->
                          grid.ordinalOf(branch.getId()) >= 0
                              && grid.isLive(grid.positionOf(grid.element(branch.getId())))))
          .isNotEmpty()
          .allSatisfy(
              branch -> {
                int end = 2 * grid.positionOf(grid.element(branch.getId()));
                assertThat(flow.point().flowMw[end])
                    .as(branch.getId())
                    .isCloseTo(branch.getTerminal1().getP(), within(0.02));
                assertThat(flow.point().flowMvar[end])
                    .as(branch.getId())
                    .isCloseTo(branch.getTerminal1().getQ(), within(0.02));
              });
    }
    return read;
  }

  private Path written(Network network, String format, String name) {
    network.write(format, null, folder.resolve(name));
    return folder.resolve(name);
  }

  private Path resource(String name) throws IOException {
    try (InputStream in = IeeeCdfNetworkFactory.class.getResourceAsStream("/" + name)) {
      return Files.write(folder.resolve(name), in.readAllBytes());
    }
  }

  static Stream<GridModelReference> conformityNetworks() {
    return Stream.of(
        CgmesConformity1Catalog.microGridBaseCaseBE(),
        CgmesConformity1Catalog.microGridBaseCaseNL(),
        CgmesConformity1Catalog.microGridBaseCaseAssembled(),
        CgmesConformity1Catalog.microGridType4BE(),
        CgmesConformity1Catalog.smallBusBranch(),
        CgmesConformity1Catalog.smallNodeBreakerHvdc());
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("conformityNetworks")
  void cgmes(GridModelReference model) throws IOException {
    assertMatchesOpenLoadFlow(zipped(model));
  }

  @Test
  void aGridWithNoRegulatorGetsOneAtItsSlack() throws IOException {
    Case read = Case.load(zipped(CgmesConformity1Catalog.miniNodeBreaker()).toString(), folder);
    assertThat(read.notes())
        .anyMatch(note -> note.contains("is made to hold 1 pu"))
        .anyMatch(note -> note.contains("three windings"));

    try (PowerFlow flow = new PowerFlow(read.grid(), true)) {
      assertThat(flow.solve()).isEmpty();
    }
  }

  private Path zipped(GridModelReference model) throws IOException {
    Path file = folder.resolve("model.zip");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (String name : model.dataSource().listNames(".*")) {
        zip.putNextEntry(new ZipEntry(name));
        try (InputStream in = model.dataSource().newInputStream(name)) {
          in.transferTo(zip);
        }
      }
    }
    return file;
  }

  @Test
  void psseWithWindowsLineEndsAndAByteOrderMark() throws IOException {
    Path raw = SharedData.path("cases/RTS-GMLC.RAW");
    Grid grid = assertMatchesOpenLoadFlow(raw).grid();
    Files.writeString(
        folder.resolve("saved.RAW"), "\uFEFF" + Files.readString(raw).replaceAll("\r?\n", "\r\n"));
    assertThat(Case.load("saved.RAW", folder).grid().branches()).isEqualTo(grid.branches());
    assertThat(grid.element("B101-G1").id()).isEqualTo("B101-G1 ");
  }

  @Test
  void ieeeCdfAndZeroImpedances() throws IOException {
    assertMatchesOpenLoadFlow(resource("ieee300cdf.txt"));
    assertThat(assertMatchesOpenLoadFlow(resource("ieee9zeroimpedancecdf.txt")).notes())
        .anyMatch(note -> note.contains("has no impedance"));
  }

  @Test
  void matlabBinary() {
    assertMatchesOpenLoadFlow(written(IeeeCdfNetworkFactory.create14(), "MATPOWER", "case.mat"));
  }

  @Test
  void ucte() throws IOException {
    Grid grid =
        assertMatchesOpenLoadFlow(
                Files.writeString(
                    folder.resolve("20260302_1000_SN1_FR0.uct"),
                    """
                    ##C 2007.05.01
                    ##N
                    ##ZFR
                    FNORTH11 North        0 3 400.00 0.00000 0.00000 -300.00 0.00000 0.00000 -900.00 9000.00 -9000.0
                    FSOUTH11 South        0 0        300.000 50.0000 0.00000 0.00000
                    ##L
                    FNORTH11 FSOUTH11 1 0 1.0000 10.000 100.0000   1500
                    """))
            .grid();
    assertThat(grid.branches().get(0).rating())
        .isEqualTo(new Rating(1500, Rating.Unit.AMPERE, List.of()));
  }

  @Test
  void xiidmWithSwitchesHvdcAndBoundaryLines() {
    assertThat(
            assertMatchesOpenLoadFlow(
                    written(FourSubstationsNodeBreakerFactory.create(), "XIIDM", "four.xiidm"))
                .notes())
        .anyMatch(note -> note.contains("HVDC"))
        .anyMatch(note -> note.contains("disconnectors"));
    assertThat(
            Case.load(
                    written(DanglingLineNetworkFactory.create(), "XIIDM", "edge.xiidm").toString(),
                    folder)
                .grid()
                .element("DL_boundary", Bus.class)
                .loadMw())
        .isEqualTo(50);
  }

  @Test
  void theTighterSidesCurrentLimitHolds() {
    Grid grid =
        assertMatchesOpenLoadFlow(
                written(
                    EurostagTutorialExample1Factory.createWithFixedCurrentLimits(),
                    "XIIDM",
                    "limits.xiidm"))
            .grid();
    Rating rating = grid.element("NHV1_NHV2_2", Branch.class).rating();
    assertThat(rating.unit()).isEqualTo(Rating.Unit.AMPERE);
    assertThat(rating.limit()).isEqualTo(500);
  }

  @Test
  void aSidesTemporaryLimitsComeWithItsPermanentOne() {
    Network network = EurostagTutorialExample1Factory.create();
    network
        .getTwoWindingsTransformer("NHV2_NLOAD")
        .getOrCreateSelectedOperationalLimitsGroup2()
        .newCurrentLimits()
        .setPermanentLimit(3800)
        .beginTemporaryLimit()
        .setName("20 min")
        .setAcceptableDuration(1200)
        .setValue(7600)
        .endTemporaryLimit()
        .add();
    Rating rating =
        Case.load(written(network, "XIIDM", "t.xiidm").toString(), folder)
            .grid()
            .element("NHV2_NLOAD", Branch.class)
            .rating();
    assertThat(rating.limit()).as("referred from 150 kV to 380 kV").isCloseTo(1500, within(1e-9));
    assertThat(rating.permittedS(2999)).hasValue(1200);
  }

  @Test
  void everySharedMatpowerFileLoads() throws IOException {
    try (Stream<Path> files = Files.list(SharedData.path("cases"))) {
      assertThat(files.filter(file -> file.toString().endsWith(".m")))
          .hasSizeGreaterThan(10)
          .allMatch(file -> Case.load(file.toString(), folder).grid().islandedBuses().isEmpty());
    }
  }

  @Test
  void aBreakerOfANodeBreakerModelSplitsItsBusAsItDoesInOpenLoadFlow() {
    Network network = FourSubstationsNodeBreakerFactory.create();
    Grid closed = Case.load(written(network, "XIIDM", "closed.xiidm").toString(), folder).grid();
    network.getSwitch("S1VL2_COUPLER").setOpen(true);
    Grid open = assertMatchesOpenLoadFlow(written(network, "XIIDM", "open.xiidm")).grid();
    Grid switched = closed.switched("S1VL2_COUPLER", false);
    assertThat(closed.hubOf(closed.ordinalOf("S1VL2_BBS2")))
        .isEqualTo(closed.ordinalOf("S1VL2_BBS1"));
    assertThat(switched.references()).hasSameSizeAs(open.references());
    assertThat(TestGrids.solve(switched).voltagePu[switched.ordinalOf("S1VL1_BBS")])
        .isCloseTo(TestGrids.solve(open).voltagePu[open.ordinalOf("S1VL1_BBS")], within(1e-7));
  }

  @Test
  void closingALineClosesTheBreakerOfItsBay() {
    Network network = FourSubstationsNodeBreakerFactory.create();
    network.getSwitch("S3VL1_LINES3S4_BREAKER").setOpen(true);
    Grid grid = Case.load(written(network, "XIIDM", "bay.xiidm").toString(), folder).grid();
    assertThat(grid.switched("LINE_S3S4", true).element("S3VL1_LINES3S4_BREAKER").inService())
        .isTrue();
  }

  @Test
  void remoteRegulationAndVoltageDependentLoad() {
    Network network = EurostagTutorialExample1Factory.create();
    network
        .getGenerator("GEN")
        .setRegulatingTerminal(network.getLine("NHV1_NHV2_1").getTerminal1())
        .setTargetV(401);
    network
        .getVoltageLevel("VLLOAD")
        .newLoad()
        .setId("ZIP")
        .setBus("NLOAD")
        .setP0(50)
        .setQ0(20)
        .newZipModel()
        .setC0p(0.2)
        .setC1p(0.3)
        .setC2p(0.5)
        .setC0q(0)
        .setC1q(0)
        .setC2q(1)
        .add()
        .add();
    Grid grid = assertMatchesOpenLoadFlow(written(network, "XIIDM", "remote.xiidm")).grid();
    assertThat(TestGrids.solve(grid).voltagePu[grid.ordinalOf("NHV1")])
        .isCloseTo(401.0 / 380, within(1e-8));
  }

  @Test
  void ofSeveralLimitSetsTheTightestHoldsUnlessOneIsChosen() {
    Network network = EurostagTutorialExample1Factory.create();
    Line line = network.getLine("NHV1_NHV2_1");
    line.newOperationalLimitsGroup1("Line 1 winter")
        .newCurrentLimits()
        .setPermanentLimit(900)
        .add();
    line.newOperationalLimitsGroup1("Line 1 summer")
        .newCurrentLimits()
        .setPermanentLimit(700)
        .add();
    String file = written(network, "XIIDM", "sets.xiidm").toString();
    Function<Optional<String>, Double> limit =
        set ->
            Case.load(file, folder, new Case.Options(Optional.empty(), set))
                .grid()
                .element(line.getId(), Branch.class)
                .rating()
                .limit();
    assertThat(limit.apply(Optional.empty())).isEqualTo(700);
    assertThat(limit.apply(Optional.of("Winter"))).isEqualTo(900);
    assertThatThrownBy(() -> limit.apply(Optional.of("wintr")))
        .hasMessageContaining("did you mean 'Line 1 winter'");
  }

  /** PowSyBl's importer is the other reader here. */
  @ParameterizedTest
  @CsvSource({"1,1,1.02,0.98,0.002", "2,2,104,49,0.004", "3,3,1.01,0.97,90000"})
  void psseTransformersInEveryUnit(
      int ratioUnit, int impedanceUnit, double first, double second, double loss)
      throws IOException {
    String winding = ",0,0,0,0,0,1.1,0.9,1.1,0.9,33,0,0,0,0\n";
    assertMatchesOpenLoadFlow(
        Files.writeString(
            folder.resolve("units.raw"),
            "0,100.0,33,0,0,50\n\n\n"
                + "1,'A',100,3,1,1,1,1,0\n"
                + "2,'B',50,1,1,1,1,1,0\n"
                + "0\n"
                + "2,'1',1,1,1,30,8,0,0,0,0,1,1\n"
                + "0\n"
                + "0\n"
                + "1,'1',0,0,99,-99,1.0,0,100,0,1,0,0,1,1,100,99,0,1,1\n"
                + "0\n"
                + "0\n"
                + ("1,2,0,'1',"
                    + ratioUnit
                    + ","
                    + impedanceUnit
                    + ",1,0,0,2,'T',1,1,1\n"
                    + loss
                    + ",0.1,60\n")
                + (first + ",102,3" + winding + second + ",51\n")
                + "0\n".repeat(14)
                + "Q\n"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"true", "false"})
  void psseSubstationsKeepTheirIdsAndGetBreakers(String raw) {
    Network network = FourSubstationsNodeBreakerFactory.create();
    LoadFlow.run(network);
    Properties format = new Properties();
    format.put("psse.export.raw-format", raw);
    network.write("PSS/E", format, folder.resolve("nodes"));
    Path file = folder.resolve(raw.equals("true") ? "nodes.raw" : "nodes.rawx");
    Grid grid = Case.load(file.toString(), folder).grid();
    // PowSyBl cannot read this RAWX file of its own, so the ids are those of the RAW file.
    format.put("psse.export.raw-format", "true");
    network.write("PSS/E", format, folder.resolve("ids"));
    Network theirs = Network.read(folder.resolve("ids.raw"));
    assertThat(
            Stream.of(
                    theirs.getSwitchStream(),
                    theirs.getBusbarSectionStream(),
                    theirs.getBranchStream(),
                    theirs.getGeneratorStream(),
                    theirs.getVscConverterStationStream(),
                    theirs.getStaticVarCompensatorStream())
                .<String>flatMap(all -> all.map(each -> each.getId())))
        .isNotEmpty()
        // It writes a switch's id 01 to RAWX as a number.
        .allMatch(
            id ->
                grid.ordinalOf(raw.equals("true") ? id : id.replaceFirst("(-Sw-.*-)01$", "$11"))
                    >= 0);
    try (PowerFlow flow = new PowerFlow(grid, false)) {
      assertThat(flow.solve()).isEmpty();
    }
  }

  @Test
  void theFieldCasesGiveTheirVoltages() throws IOException {
    assertThat(SharedData.rows(SharedData.path("field/cases/expected.csv")))
        .isNotEmpty()
        .allSatisfy(
            row -> {
              Grid grid = Case.load(row.get(0), SharedData.path("field/cases")).grid();
              assertThat(TestGrids.solve(grid).voltagePu[grid.ordinalOf(row.get(1))])
                  .as(row.get(0))
                  .isCloseTo(
                      Double.parseDouble(row.get(2)), within(Double.parseDouble(row.get(3))));
            });
  }

  @Test
  void aFilesDevicesAreReadButNotOfferedAndAStepIsThatOfTheFile() {
    Network network = FourSubstationsNodeBreakerFactory.create();
    Grid grid = Case.load(written(network, "XIIDM", "four.xiidm").toString(), folder).grid();
    assertThat(grid.devices().all())
        .noneMatch(device -> device.terms().controllable())
        .extracting(Device::kind)
        .contains(
            Device.Kind.PHASE_SHIFTER,
            Device.Kind.TAP_CHANGER,
            Device.Kind.SHUNT,
            Device.Kind.HVDC);
    Device shifter =
        grid.devices().all().stream()
            .filter(device -> device.kind() == Device.Kind.PHASE_SHIFTER)
            .findFirst()
            .orElseThrow();
    PhaseTapChanger taps = network.getTwoWindingsTransformer("TWT").getPhaseTapChanger();
    assertThat(shifter.range().max() - shifter.range().min()).isEqualTo(taps.getStepCount() - 1);
    // A shift has the sign that MATPOWER gives it, which is the opposite of alpha's.
    double stepDeg =
        (taps.getStep(taps.getLowTapPosition()).getAlpha()
                - taps.getStep(taps.getHighTapPosition()).getAlpha())
            / (taps.getStepCount() - 1);
    assertThat(shifter.stepSize()).isCloseTo(stepDeg, within(1e-9));
  }

  @Test
  void rawAndMatpowerFilesCarryDevicesToo() throws IOException {
    Case raw = Case.load(SharedData.path("cases/RTS-GMLC.RAW").toString(), folder);
    assertThat(raw.grid().devices().all())
        .extracting(Device::id)
        .contains("B106-SwSH1", "T-103-124-1_tap");
    Path offer =
        Files.writeString(
            folder.resolve("o.csv"), "element,controllable,step_s\nB106-SwSH1,yes,120");
    assertThat(raw.overlaid(offer).grid().devices().all())
        .filteredOn(device -> device.terms().controllable())
        .containsExactly(
            Device.stepped("B106-SwSH1", Device.Kind.SHUNT, "B106", 100, new Range(0, 1), 120)
                .withTerms(Device.Terms.OFFERED));
    assertThat(SharedData.grid("case_RTS_GMLC").devices().all())
        .singleElement()
        .returns("bus-113", Device::element)
        .returns("bus-316", Device::toBus)
        .returns(new Range(-100, 100), Device::range);
  }
}
