package io.gridloop.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.powsybl.cgmes.conformity.CgmesConformity1Catalog;
import com.powsybl.cgmes.model.GridModelReference;
import com.powsybl.ieeecdf.converter.IeeeCdfNetworkFactory;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.extensions.SlackTerminal;
import com.powsybl.iidm.network.test.DanglingLineNetworkFactory;
import com.powsybl.iidm.network.test.EurostagTutorialExample1Factory;
import com.powsybl.iidm.network.test.FourSubstationsNodeBreakerFactory;
import com.powsybl.loadflow.LoadFlow;
import com.powsybl.loadflow.LoadFlowParameters;
import com.powsybl.openloadflow.OpenLoadFlowParameters;
import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Rating;
import io.gridloop.grid.cases.Case;
import io.gridloop.simulator.PowerFlow;
import io.gridloop.testing.SharedData;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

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
    String slackUnit = grid.generators().get(grid.generatorsAt(grid.slack())[0]).id();
    SlackTerminal.reset(network);
    SlackTerminal.attach(network.getGenerator(slackUnit).getTerminal().getBusView().getBus());
    LoadFlowParameters parameters =
        new LoadFlowParameters()
            .setDistributedSlack(false)
            .setUseReactiveLimits(false)
            .setHvdcAcEmulation(false)
            .setVoltageInitMode(LoadFlowParameters.VoltageInitMode.DC_VALUES);
    OpenLoadFlowParameters.create(parameters)
        .setNewtonRaphsonConvEpsPerEq(1e-9)
        .setVoltageRemoteControl(false);
    // Gridloop holds a remotely regulating unit's own bus at the file's voltage, so both are told
    // to.
    network
        .getGeneratorStream()
        .filter(unit -> unit.isVoltageRegulatorOn() && grid.ordinalOf(unit.getId()) >= 0)
        .forEach(
            unit ->
                unit.setRegulatingTerminal(unit.getTerminal())
                    .setTargetV(
                        grid.element(unit.getId(), Generator.class).voltageTargetPu()
                            * unit.getTerminal().getVoltageLevel().getNominalV()));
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
        .anyMatch(note -> note.contains("switches"));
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
}
