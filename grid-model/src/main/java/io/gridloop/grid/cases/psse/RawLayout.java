package io.gridloop.grid.cases.psse;

import io.gridloop.grid.InputException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The sections of a RAW file and the fields of their records, as far as they are read, by revision.
 */
record RawLayout(int revision) {
  static final int FIRST_REVISION = 30;
  static final int LAST_REVISION = 35;

  private static final Map<String, String> TITLES =
      Map.ofEntries(
          Map.entry("caseid", "case identification"),
          Map.entry("fixshunt", "fixed shunt"),
          Map.entry("acline", "branch"),
          Map.entry("sysswd", "system switching device"),
          Map.entry("twotermdc", "two-terminal DC"),
          Map.entry("vscdc", "VSC DC line"),
          Map.entry("impcor", "impedance correction"),
          Map.entry("ntermdc", "multi-terminal DC"),
          Map.entry("ntermdcconv", "multi-terminal DC"),
          Map.entry("msline", "multi-section line"),
          Map.entry("iatransfer", "inter-area transfer"),
          Map.entry("facts", "FACTS device"),
          Map.entry("swshunt", "switched shunt"),
          Map.entry("gne", "GNE device"),
          Map.entry("indmach", "induction machine"),
          Map.entry("sub", "substation"),
          Map.entry("subnode", "substation node"),
          Map.entry("subswd", "substation switching device"),
          Map.entry("subterm", "substation terminal"));

  RawLayout {
    if (revision < FIRST_REVISION || revision > LAST_REVISION) {
      throw new InputException(
          "it has PSS/E revision "
              + revision
              + "; revisions "
              + FIRST_REVISION
              + " to "
              + LAST_REVISION
              + " are supported");
    }
  }

  static String title(String table) {
    return TITLES.getOrDefault(table, table) + " data";
  }

  List<String> sections() {
    return words(
        "bus load "
            + from(31, "fixshunt")
            + "generator acline "
            + from(34, "sysswd")
            + "transformer area twotermdc vscdc "
            + (revision == 30 ? "swshunt " : "")
            + "impcor ntermdc msline zone iatransfer owner facts "
            + from(31, "swshunt")
            + from(32, "gne")
            + from(33, "indmach")
            + from(34, "sub"));
  }

  int ratings() {
    return revision >= 34 ? 12 : 3;
  }

  /** Of a record of one line, or of the first line of a longer one. */
  List<String> fields(String table) {
    return words(
        switch (table) {
          case "caseid" -> "ic sbase rev xfrrat nxfrat";
          case "bus" ->
              "ibus name baskv ide "
                  + (revision == 30
                      ? "gl bl area zone vm va"
                      : "area zone owner vm va " + from(33, "nvhi nvlo"));
          case "load" ->
              "ibus loadid stat area zone pl ql ip iq yp yq "
                  + from(34, "owner scale intrpt dgenp dgenq dgenm");
          case "fixshunt" -> "ibus shntid stat gl bl";
          case "generator" ->
              "ibus machid pg qg qt qb vs ireg "
                  + from(35, "nreg")
                  + "mbase zr zx rt xt gtap stat rmpct pt pb "
                  + from(35, "baslod")
                  + "o1 f1 o2 f2 o3 f3 o4 f4 wmod wpf"
                  + (revision == 34 ? " nreg" : "");
          case "acline" ->
              "ibus jbus ckt rpu xpu bpu " + from(34, "name") + rates("") + "gi bi gj bj stat";
          case "sysswd" -> "ibus jbus ckt xpu " + rates("") + "stat";
          case "transformer" ->
              "ibus jbus kbus ckt cw cz cm mag1 mag2 nmet name stat "
                  + from(34, "o1 f1 o2 f2 o3 f3 o4 f4 vecgrp zcod");
          case "area" -> "iarea isw pdes";
          case "twotermdc" -> "name mdc rdc setvl vschd vcmod rcomp";
          case "vscdc" -> "name mdc rdc";
          case "ntermdc" -> "name nconv ndcbs ndcln mdc vconv";
          case "ntermdcconv" -> "name ib nbrdg angmx angmn rc xc ebas tr tap tpmx tpmn tstp setvl";
          case "impcor" -> "itable tap refact imfact";
          case "facts" ->
              "name ibus jbus mode pdes qdes vset shmx trmx vtmn vtmx vsmx imx linx rmpct owner"
                  + " set1 set2 vsref fcreg";
          case "swshunt" ->
              "ibus "
                  + from(35, "shntid")
                  + "modsw "
                  + from(32, "adjm stat")
                  + "vswhi vswlo swreg "
                  + from(35, "nreg")
                  + "rmpct rmidnt binit "
                  + IntStream.rangeClosed(1, 8)
                      .mapToObj(
                          block -> (from(35, "s#") + "n# b# ").replace("#", String.valueOf(block)))
                      .collect(Collectors.joining());
          case "gne" -> "name model nterm";
          case "indmach" ->
              "ibus imid stat scode dcode area zone owner tcode bcode mbase ratekv pcode pset"
                  + " hconst aconst bconst dconst econst ra xa xm r1 x1 r2 x2 x3";
          case "sub" -> "isub name lati long";
          case "subnode" -> "isub inode name ibus stat vm va";
          case "subswd" -> "isub inode jnode swdid name type stat nstat xpu rate1";
          case "subterm" -> "isub ibus inode type jbus kbus eqid";
          default -> "first";
        });
  }

  List<String> impedances() {
    return words("r1_2 x1_2 sbase1_2 r2_3 x2_3 sbase2_3 r3_1 x3_1 sbase3_1 vmstar anstar");
  }

  List<String> winding(int number) {
    return words(
        ("windv# nomv# ang# "
                + rates("wdg#")
                + "cod# cont# "
                + from(35, "node#")
                + "rma# rmi# vma# vmi# ntp# tab#")
            .replace("#", String.valueOf(number)));
  }

  /** The side is r or i. */
  List<String> lineCommutated(String side) {
    return words("ip# nb# anmx# anmn# rc# xc# ebas# tr# tap#".replace("#", side));
  }

  List<String> voltageSourced(int side) {
    return words(
        ("ibus# type# mode# dcset# acset# aloss# bloss# minloss# smax# imax# pwf# maxq# minq#"
                + " vsreg# "
                + from(35, "nreg#")
                + "rmpct#")
            .replace("#", String.valueOf(side)));
  }

  private String rates(String prefix) {
    return IntStream.rangeClosed(1, ratings())
        .mapToObj(number -> prefix + "rate" + number + " ")
        .collect(Collectors.joining());
  }

  private String from(int since, String names) {
    return revision >= since ? names + " " : "";
  }

  private static List<String> words(String text) {
    return List.of(text.strip().split(" +", -1));
  }
}
