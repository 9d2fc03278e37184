package io.gridloop.grid.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridloop.grid.Branch;
import io.gridloop.grid.Bus;
import io.gridloop.grid.Device;
import io.gridloop.grid.Dispatch;
import io.gridloop.grid.Generator;
import io.gridloop.grid.Grid;
import io.gridloop.grid.Location;
import io.gridloop.grid.Range;
import io.gridloop.grid.Rating;
import io.gridloop.testing.TestGrids;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OverlayFileTest {
  @TempDir Path folder;

  private Grid overlaid(String text) throws IOException {
    return new Case(TestGrids.fourBus(), List.of())
        .overlaid(Files.writeString(folder.resolve("o.csv"), text))
        .grid();
  }

  @Test
  void filledCellsChangeTheirElements() throws IOException {
    Grid grid =
        overlaid(
            """
            Element;Rating MVA;temporary_rating;temporary_s;ramp_mw_per_s;ramp_down_mw_per_s;controllable
            branch-1;90,5;120;600;;;
            gen-2;;;;0,5;0,25;
            gen-3;;;;;;FALSE
            """);
    assertThat(grid.branches().get(0).rating())
        .isEqualTo(new Rating(90.5, Rating.Unit.MVA, List.of(new Rating.Temporary(120, 600))));
    assertThat(grid.generators())
        .extracting(Generator::dispatch)
        .containsExactly(
            Dispatch.DEFAULT,
            new Dispatch(true, 1, 0.5, 0.25, 0),
            Dispatch.DEFAULT.withControllable(false));
  }

  @Test
  void aSlipIsNamedWithItsLine() {
    assertThatThrownBy(() -> overlaid("element,ratng_mva\n"))
        .hasMessageContaining("line 1: unknown column 'ratng_mva'; did you mean 'rating_mva'?");
    assertThatThrownBy(() -> overlaid("element,rating_mva\ngen-2,5\n"))
        .hasMessageContaining("line 2: rating_mva does not apply to gen-2");
    assertThatThrownBy(() -> overlaid("element,rating_mva\nbranch-1,-5\n"))
        .hasMessageContaining("line 2: a rating must be positive");
  }

  @Test
  void aRowWithAKindIsADeviceAndOtherColumnsMarkWindAndPlaces() throws IOException {
    Grid grid =
        overlaid(
            """
            element,kind,bus,step_mvar,max_step,step_s,daily_steps,max_mw,energy_mwh,ramp_mw_per_s,variable,latitude,longitude
            bank,shunt,bus-4,25,4,30,6,,,,,,
            store,Battery,bus-2,,,,,70,100,5,,,
            gen-2,,,,,,,,,,yes,,
            bus-4,,,,,,,,,,,48.5,-3.25
            """);
    assertThat(grid.devices().all())
        .containsExactly(
            Device.stepped("bank", Device.Kind.SHUNT, "bus-4", 25, new Range(0, 4), 30)
                .withTerms(new Device.Terms(true, 1, 6)),
            new Device(
                "store",
                Device.Kind.BATTERY,
                "bus-2",
                "",
                new Range(-70, 70),
                0,
                1,
                0,
                5,
                100,
                50,
                Device.Terms.OFFERED));
    assertThat(grid.generators())
        .extracting(unit -> unit.dispatch().variable())
        .containsExactly(false, true, false);
    assertThat(grid.element("bus-4", Bus.class).location()).contains(new Location(48.5, -3.25));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "d,shnt,bus-4,25,,4,30|did you mean 'shunt'",
        "d,shunt,bus-4,,,4,30|a shunt needs step_mvar",
        "d,shunt,bus-4,25,1,4,30|step_deg does not apply to a shunt",
        "d,shunt,bus-44,25,,4,30|bus-44",
        "d,shunt,bus-4,25,,2.5,30|whole",
        "gen-2,shunt,bus-4,25,,4,30|gen-2"
      })
  void aSlipInADeviceIsNamedWithItsLine(String row, String message) {
    assertThatThrownBy(
            () -> overlaid("element,kind,bus,step_mvar,step_deg,max_step,step_s\n" + row))
        .hasMessageContainingAll("line 2", message);
  }

  @Test
  void aBranchTakesSixteenTemporaryRatingsAndNoMore() throws IOException {
    String sixteen =
        "element,rating_mva,temporary_rating,temporary_s\nbranch-1,90,,\n"
            + "branch-1,,120,600\n".repeat(16);
    assertThat(overlaid(sixteen).branches().get(0).rating().temporary()).hasSize(16);
    assertThatThrownBy(() -> overlaid(sixteen + "branch-1,,130,60\n"))
        .hasMessageEndingWith("line 19: branch-1 has more than the limit of 16 temporary ratings");
  }

  private static final String SHEDDABLE =
      "element,kind,bus,step_mw,max_step,step_s\nworks,sheddable_load,bus-3,5,4,4\n";

  @Test
  void aSheddableLoadIsRefusedOnABusWithoutLoad() {
    assertThatThrownBy(() -> overlaid(SHEDDABLE))
        .hasMessageContaining("o.csv: line 2: works has nothing to shed, since bus-3 has no load");
  }

  @Test
  void aSheddableLoadMayHaveItsLoadBehindBreakers() throws IOException {
    Grid plain = TestGrids.fourBus();
    List<Branch> branches =
        List.of(
            plain.branches().get(0),
            Branch.breaker("open", "bus-3", "bus-2", false),
            Branch.breaker("closed", "bus-4", "bus-2", true));
    Grid coupled = Grid.of(100, "bus-1", plain.buses(), branches, plain.generators());
    Case read =
        new Case(coupled, List.of())
            .overlaid(Files.writeString(folder.resolve("o.csv"), SHEDDABLE));
    assertThat(read.grid().devices().named("works").element()).isEqualTo("bus-3");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",MVA,MVA,s,MW/s,,\nbranch-1,\"1,200.5\",\"1,300\",600,,,\ngen-2,,,,0.5,no,",
        "id,[mva],-,(sec),MW / s,yes/no,text\nbranch-1,1 200.5,1'300,600,,,\ngen-2,,,,0.5,no,"
      })
  void aRowOfUnitsAndGroupedThousandsAreRead(String rows) throws IOException {
    Grid grid =
        overlaid(
            "element,rating_mva,temporary_rating,temporary_s,ramp_mw_per_s,controllable,note\n"
                + rows);
    assertThat(grid.branches().get(0).rating())
        .isEqualTo(new Rating(1200.5, Rating.Unit.MVA, List.of(new Rating.Temporary(1300, 600))));
    assertThat(grid.generators().get(1).dispatch()).isEqualTo(new Dispatch(false, 1, 0.5, 0.5, 0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          element,rating_mva~,kVA~branch-1,90                 | line 2, column 'rating_mva': the row of units says 'kVA', but this column is read in MVA
          element,ramp_mw_per_s~,MW/min~gen-2,6               | says 'MW/min', but this column is read in MW/s
          element,cost~,EUR/MWh~gen-2,6                       | this column has no unit
          element,temporary_rating,temporary_s~,A,s~branch-1,900,60 | line 3: the row of units gives temporary_rating in another unit
          element,max_mw,controllable~wind,,false             | line 2: unknown element 'wind'
          element,rating_mva~branch-1,90~,MVA                 | line 3: unknown element ''
          element;rating_mva~;MVA~branch-1;1,200              | line 3, column 'rating_mva': '1,200' could have a decimal mark
          element,rating_mva,~branch-1,1,200                  | line 2: column 3 has a value, but no name
          """)
  void whatCouldBeMisreadIsRefused(String text, String message) {
    assertThatThrownBy(() -> overlaid(text.replace('~', '\n'))).hasMessageContaining(message);
  }
}
