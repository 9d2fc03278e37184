package io.gridloop.grid.cases.matpower;

import io.gridloop.grid.InputException;
import io.gridloop.grid.cases.matpower.MatlabLexer.Kind;
import io.gridloop.grid.cases.matpower.MatlabLexer.Token;
import io.gridloop.grid.cases.matpower.MatlabValue.Matrix;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs a MATPOWER case file: assignments, the column names of {@code idx_bus} and its kin, and
 * {@code if} on a number. Any other statement is refused by its line; none is skipped.
 */
final class MatlabScript {
  /**
   * What each function returns, in order. A name's value is its column, unless it says otherwise.
   */
  private static final Map<String, Map<String, Integer>> INDEX_FUNCTIONS =
      Map.of(
          "idx_bus",
          numbered(
              "PQ PV REF NONE BUS_I=1 BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX"
                  + " VMIN LAM_P LAM_Q MU_VMAX MU_VMIN"),
          "idx_brch",
          numbered(
              "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS PF=14 QF PT"
                  + " QT MU_SF MU_ST ANGMIN=12 ANGMAX MU_ANGMIN=20 MU_ANGMAX"),
          "idx_gen",
          numbered(
              "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN MU_PMAX=22 MU_PMIN MU_QMAX"
                  + " MU_QMIN PC1=11 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30"
                  + " RAMP_Q APF"),
          "idx_ct",
          numbered(
              "CT_LABEL CT_PROB CT_TABLE CT_TBUS=1 CT_TGEN CT_TBRCH CT_TAREABUS CT_TAREAGEN"
                  + " CT_TAREABRCH CT_ROW=4 CT_COL CT_CHGTYPE CT_REP=1 CT_REL CT_ADD CT_NEWVAL=7"
                  + " CT_TLOAD=7 CT_TAREALOAD CT_LOAD_ALL_PQ=1 CT_LOAD_FIX_PQ CT_LOAD_DIS_PQ"
                  + " CT_LOAD_ALL_P CT_LOAD_FIX_P CT_LOAD_DIS_P CT_TGENCOST=9 CT_TAREAGENCOST"
                  + " CT_MODCOST_F=-1 CT_MODCOST_X=-2"));

  /** Well above what the longest of the index functions returns. */
  private static final int MAX_NAMES = 100;

  /** A variable takes about the memory of so many values. */
  private static final int VALUES_PER_VARIABLE = 32;

  private final Map<String, MatlabValue> variables = new HashMap<>();
  private final MatlabLexer tokens;
  private final MatlabExpressions expressions;
  private final Allowance allowance;
  private String prefix = "mpc.";
  private int openBlocks;

  /** Throws {@link InputException} with the line of the first statement that it cannot run. */
  MatlabScript(Reader source, Allowance allowance) {
    this.allowance = allowance;
    tokens = new MatlabLexer(source);
    expressions = new MatlabExpressions(tokens, variables, allowance);
    skipSeparators();
    if (tokens.peek().isName("function")) {
      header();
    }
    while (tokens.peek().kind() != Kind.END) {
      statement(tokens.take());
      if (tokens.peek().kind() != Kind.END && !skipSeparators()) {
        throw tokens.peek().unexpected();
      }
    }
  }

  /** A field of the case, such as {@code bus}. */
  @Nullable MatlabValue field(String name) {
    return variables.get(prefix + name);
  }

  /** What the file's function returns; {@code chgtab} if it is a plain script. */
  @Nullable MatlabValue result() {
    return variables.getOrDefault(prefix.replace(".", ""), variables.get("chgtab"));
  }

  /** The position, from 0, of a column that MATPOWER names. */
  static int column(String name) {
    for (Map<String, Integer> columns : INDEX_FUNCTIONS.values()) {
      Integer column = columns.get(name);
      if (column != null) {
        return column - 1;
      }
    }
    throw new IllegalArgumentException(name);
  }

  private static Map<String, Integer> numbered(String names) {
    Map<String, Integer> values = new LinkedHashMap<>();
    int value = 0;
    for (String entry : names.split(" ", -1)) {
      String[] parts = entry.split("=", -1);
      value = parts.length == 2 ? Integer.parseInt(parts[1]) : value + 1;
      values.put(parts[0], value);
    }
    return values;
  }

  private boolean skipSeparators() {
    boolean any = false;
    while (tokens.accept(";") || tokens.accept(",") || tokens.accept("\n")) {
      any = true;
    }
    return any;
  }

  /** Version 2 returns one struct; version 1 returns the tables themselves. */
  private void header() {
    tokens.take();
    List<String> outputs = tokens.accept("[") ? names() : List.of(tokens.take().text());
    prefix = outputs.size() == 1 ? outputs.get(0) + "." : "";
    tokens.expect("=");
    while (!tokens.peek().is("\n") && tokens.peek().kind() != Kind.END) {
      Token token = tokens.take();
      if (token.is("=")) {
        throw token.fault("the function's header must stand alone on its line");
      }
    }
    openBlocks++;
    skipSeparators();
  }

  private void statement(Token first) {
    allowance.take(first, 1, VALUES_PER_VARIABLE);
    if (first.is("[")) {
      nameColumns();
    } else if (first.isName("define_constants")) {
      INDEX_FUNCTIONS
          .values()
          .forEach(
              columns ->
                  columns.forEach(
                      (name, value) -> variables.put(name, Matrix.scalar(value, first.line()))));
    } else if (first.isName("if")) {
      conditional(first);
    } else if (first.isName("end") && openBlocks > 0) {
      openBlocks--;
    } else if (first.isName("return")) {
      while (tokens.peek().kind() != Kind.END) {
        tokens.take();
      }
    } else if (first.kind() == Kind.NAME && tokens.accept("=")) {
      variables.put(first.text(), expressions.value());
    } else if (variables.get(first.text()) instanceof Matrix target && tokens.peek().is("(")) {
      int[][] indices = expressions.subscripts(target);
      tokens.expect("=");
      Matrix values = expressions.sum(false);
      expressions.copied(first, target);
      variables.put(
          first.text(),
          MatlabExpressions.at(first, () -> target.assign(indices[0], indices[1], values)));
    } else {
      throw new InputException(
          first.unexpected().getMessage()
              + "; a case file may hold only assignments. Run it in MATLAB or Octave and write it"
              + " out with savecase");
    }
  }

  private void nameColumns() {
    List<String> names = names();
    tokens.expect("=");
    Token function = tokens.take();
    Map<String, Integer> columns = INDEX_FUNCTIONS.get(function.text());
    if (columns == null || names.size() > columns.size()) {
      throw function.unexpected();
    }
    Iterator<Integer> values = columns.values().iterator();
    names.forEach(name -> variables.put(name, Matrix.scalar(values.next(), function.line())));
  }

  private List<String> names() {
    List<String> names = new ArrayList<>();
    while (!tokens.accept("]")) {
      Token name = tokens.take();
      if ((name.kind() != Kind.NAME && !name.is("~")) || names.size() == MAX_NAMES) {
        throw name.unexpected();
      }
      names.add(name.text());
      tokens.accept(",");
    }
    return names;
  }

  private void conditional(Token keyword) {
    Matrix condition = expressions.sum(false);
    if (!condition.isScalar()
        || !(tokens.peek().is("\n") || tokens.peek().is(",") || tokens.peek().is(";"))) {
      throw keyword.fault("'if' is supported on a single number only");
    }
    if (condition.get(0, 0) != 0) {
      openBlocks++;
      return;
    }
    int brackets = 0;
    for (Token token = tokens.take(); brackets > 0 || !token.isName("end"); token = tokens.take()) {
      brackets += token.is("(") ? 1 : token.is(")") ? -1 : 0;
      if (token.kind() == Kind.END
          || (token.kind() == Kind.NAME
              && token.text().matches("if|else|elseif|for|while|switch|try"))) {
        throw token.unexpected();
      }
    }
  }
}
