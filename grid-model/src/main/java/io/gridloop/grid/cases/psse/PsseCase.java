package io.gridloop.grid.cases.psse;

import io.gridloop.grid.Grid;
import io.gridloop.grid.InputException;
import io.gridloop.grid.cases.draft.Draft;
import io.gridloop.grid.text.TextFile;

/** Turns a PSS/E case into a grid. */
public final class PsseCase {
  private PsseCase() {}

  /** A RAW file of revision 30 to 35, or a RAWX file. */
  public static Grid read(TextFile file, boolean json, Draft draft) {
    Tables tables = new Tables(file, json);
    Row header = tables.header();
    RawLayout layout =
        new RawLayout(header.check(() -> header.whole("rev", RawLayout.LAST_REVISION)));
    tables.each(
        "caseid",
        row -> {
          if (row.whole("ic", 0) != 0) {
            throw new InputException(
                "IC is not 0, so this file holds changes to a case, not a whole one");
          }
          draft.setBaseMva(row.number("sbase", 100));
        });
    Buses buses = new Buses(tables, draft, layout.revision());
    Injections injections = new Injections(tables, draft, buses);
    tables.each("load", injections::addLoad);
    tables.each("fixshunt", injections::addFixedShunt);
    tables.each("swshunt", injections::addSwitchedShunt);
    tables.each("generator", injections::addGenerator);
    tables.each("indmach", injections::addInductionMachine);
    Branches branches = new Branches(tables, draft, buses, layout);
    tables.each("acline", branches::addLine);
    tables.each("sysswd", branches::addLine);
    tables.each("transformer", branches::addTransformer);
    Converters converters = new Converters(tables, draft, buses);
    tables.each("twotermdc", converters::addLineCommutated);
    tables.each("vscdc", converters::addVoltageSourced);
    tables.each("ntermdc", converters::addMultiTerminal);
    tables.each("facts", converters::addFacts);
    tables.each(
        "gne",
        row ->
            draft.note(
                "GNE device "
                    + row.text("name", "").strip()
                    + " is left out: its model is not in the file"));
    tables.each(
        "area",
        row -> {
          if (row.bus("isw") != 0) {
            draft.tally(
                "the interchange is not held; units keep their MW",
                "area " + row.whole("iarea", 0));
          }
        });
    return draft.toGrid(draft.firstSwingBus());
  }
}
