package io.gridloop.grid.cases.matpower;

import io.gridloop.grid.InputException;
import io.gridloop.grid.cases.matpower.MatlabLexer.Kind;
import io.gridloop.grid.cases.matpower.MatlabLexer.Token;
import io.gridloop.grid.cases.matpower.MatlabValue.Matrix;
import io.gridloop.grid.cases.matpower.MatlabValue.Texts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Evaluates the MATLAB that case files use: literals, indexing and element-wise arithmetic. */
final class MatlabExpressions {
  private static final int MAX_DEPTH = 50;
  private static final Map<String, Double> CONSTANTS =
      Map.of(
          "Inf",
          Double.POSITIVE_INFINITY,
          "inf",
          Double.POSITIVE_INFINITY,
          "NaN",
          Double.NaN,
          "nan",
          Double.NaN,
          "pi",
          Math.PI,
          "true",
          1.0,
          "false",
          0.0);
  private static final Map<String, DoubleUnaryOperator> FUNCTIONS =
      Map.of(
          "sqrt",
          Math::sqrt,
          "abs",
          Math::abs,
          "sin",
          Math::sin,
          "cos",
          Math::cos,
          "tan",
          Math::tan,
          "asin",
          Math::asin,
          "acos",
          Math::acos,
          "atan",
          Math::atan);

  private final MatlabLexer tokens;
  private final Map<String, MatlabValue> variables;
  private final Allowance allowance;
  private int depth;

  MatlabExpressions(MatlabLexer tokens, Map<String, MatlabValue> variables, Allowance allowance) {
    this.allowance = allowance;
    this.tokens = tokens;
    this.variables = variables;
  }

  /** The right side of an assignment. */
  MatlabValue value() {
    if (tokens.peek().kind() == Kind.TEXT) {
      return new Texts(List.of(tokens.take().text()));
    }
    return tokens.accept("{") ? cells() : sum(false);
  }

  private Texts cells() {
    List<String> texts = new ArrayList<>();
    while (!tokens.accept("}")) {
      allowance.take(tokens.peek(), 1, 1);
      if (tokens.peek().kind() == Kind.TEXT) {
        texts.add(tokens.take().text());
      } else if (!tokens.accept(";") && !tokens.accept(",") && !tokens.accept("\n")) {
        texts.add(Arrays.toString(copied(tokens.peek(), sum(true)).flat()));
      }
    }
    return new Texts(texts);
  }

  Matrix sum(boolean inBrackets) {
    Matrix left = product(inBrackets);
    while (tokens.peek().is("+") || tokens.peek().is("-")) {
      if (inBrackets && tokens.peek().spaceBefore() && !tokens.peek().spaceAfter()) {
        break;
      }
      left = apply(left, tokens.take(), product(inBrackets));
    }
    return left;
  }

  private Matrix product(boolean inBrackets) {
    Matrix left = signed(inBrackets, true);
    while (tokens.peek().is("*")
        || tokens.peek().is("/")
        || tokens.peek().is(".*")
        || tokens.peek().is("./")) {
      left = apply(left, tokens.take(), signed(inBrackets, true));
    }
    return left;
  }

  /** A sign binds less tightly than a power, and powers go from left to right. */
  private Matrix signed(boolean inBrackets, boolean withPowers) {
    boolean negative = false;
    while (tokens.peek().is("-") || tokens.peek().is("+")) {
      negative ^= tokens.take().is("-");
    }
    if (++depth > MAX_DEPTH) {
      throw tokens.peek().fault("brackets are nested more than " + MAX_DEPTH + " deep");
    }
    Matrix value = primary(inBrackets);
    depth--;
    while (withPowers && (tokens.peek().is("^") || tokens.peek().is(".^"))) {
      value = apply(value, tokens.take(), signed(inBrackets, false));
    }
    return negative ? copied(tokens.peek(), value).map(x -> -x) : value;
  }

  private Matrix apply(Matrix left, Token operator, Matrix right) {
    boolean elementWise =
        switch (operator.text()) {
          case "*" -> left.isScalar() || right.isScalar();
          case "/" -> right.isScalar();
          case "^" -> left.isScalar() && right.isScalar();
          default -> true;
        };
    if (!elementWise) {
      throw operator.fault("matrix algebra is not supported");
    }
    DoubleBinaryOperator function =
        switch (operator.text()) {
          case "+" -> Double::sum;
          case "-" -> (a, b) -> a - b;
          case "*", ".*" -> (a, b) -> a * b;
          case "/", "./" -> (a, b) -> a / b;
          default -> Math::pow;
        };
    copied(operator, left.isScalar() ? right : left);
    return at(operator, () -> left.combine(right, function));
  }

  /** Counts a copy of the matrix against the allowance, and returns the matrix itself. */
  Matrix copied(Token at, Matrix matrix) {
    if (!matrix.isScalar()) {
      allowance.take(at, matrix.height(), matrix.width());
    }
    return matrix;
  }

  static Matrix at(Token token, Supplier<Matrix> operation) {
    try {
      return operation.get();
    } catch (InputException e) {
      throw e.at("line " + token.line());
    }
  }

  private Matrix primary(boolean inBrackets) {
    Token token = tokens.take();
    if (token.kind() == Kind.NUMBER) {
      return Matrix.scalar(Double.parseDouble(token.text()), token.line());
    }
    if (token.kind() == Kind.NAME) {
      return named(token, tokens.peek().is("(") && !(inBrackets && tokens.peek().spaceBefore()));
    }
    if (token.is("[")) {
      return matrix(token);
    }
    if (token.is("(")) {
      Matrix inner = sum(false);
      tokens.expect(")");
      return inner;
    }
    throw token.unexpected();
  }

  private Matrix named(Token name, boolean hasArguments) {
    if (variables.get(name.text()) instanceof Matrix matrix) {
      if (!hasArguments) {
        return matrix;
      }
      int[][] indices = subscripts(matrix);
      return at(name, () -> matrix.select(indices[0], indices[1]));
    }
    DoubleUnaryOperator function = FUNCTIONS.get(name.text());
    if (function != null && hasArguments) {
      return copied(name, argument()).map(function);
    }
    Double constant = CONSTANTS.get(name.text());
    if (constant == null) {
      throw name.unexpected();
    }
    return Matrix.scalar(constant, name.line());
  }

  private Matrix argument() {
    tokens.expect("(");
    Matrix argument = sum(false);
    tokens.expect(")");
    return argument;
  }

  /** Reads {@code (rows, columns)} and returns both, counted from 0. */
  int[][] subscripts(Matrix of) {
    Token opening = tokens.expect("(");
    int[] rows = subscript(of.height());
    tokens.expect(",");
    int[] columns = subscript(of.width());
    tokens.expect(")");
    allowance.take(opening, Math.max(1, rows.length), columns.length);
    return new int[][] {rows, columns};
  }

  private int[] subscript(int size) {
    Token start = tokens.peek();
    if (tokens.accept(":")) {
      return IntStream.range(0, size).toArray();
    }
    int[] first = indices(start, size);
    if (!tokens.accept(":")) {
      return first;
    }
    int[] last = indices(start, size);
    if (first.length != 1 || last.length != 1) {
      throw start.fault("a range needs one number at each end");
    }
    return IntStream.rangeClosed(first[0], last[0]).toArray();
  }

  private int[] indices(Token start, int size) {
    if (tokens.peek().isName("end")) {
      tokens.take();
      return IntStream.range(Math.max(0, size - 1), size).toArray();
    }
    double[] indices = copied(start, sum(false)).flat();
    for (double index : indices) {
      if (index != Math.rint(index) || index < 1 || index > size) {
        throw start.fault("the index " + index + " is not a whole number from 1 to " + size);
      }
    }
    return Arrays.stream(indices).mapToInt(index -> (int) index - 1).toArray();
  }

  private Matrix matrix(Token opening) {
    List<double[]> rows = new ArrayList<>();
    IntStream.Builder lines = IntStream.builder();
    while (!tokens.accept("]")) {
      Token first = tokens.peek();
      if (first.kind() == Kind.END || first.text().startsWith("mpc.")) {
        throw opening.fault("this '[' is never closed");
      }
      if (!tokens.accept(";") && !tokens.accept("\n")) {
        double[] row = row();
        if (!rows.isEmpty() && row.length != rows.get(0).length) {
          throw first.fault(
              "this row has "
                  + row.length
                  + " values, but the rows above have "
                  + rows.get(0).length);
        }
        allowance.requireRows(first, rows.size() + 1);
        allowance.take(first, 1, row.length);
        rows.add(row);
        lines.add(first.line());
      }
    }
    return new Matrix(rows.toArray(double[][]::new), lines.build().toArray());
  }

  private double[] row() {
    DoubleStream.Builder values = DoubleStream.builder();
    for (int count = 1; !atEndOfRow(); count++) {
      Token start = tokens.peek();
      allowance.requireRoom(start, count);
      Matrix element = sum(true);
      if (!element.isScalar()) {
        throw start.fault("a matrix inside a matrix is not supported");
      }
      values.add(element.get(0, 0));
      if (!tokens.accept(",") && !atEndOfRow() && !tokens.peek().spaceBefore()) {
        throw tokens.peek().unexpected();
      }
    }
    return values.build().toArray();
  }

  private boolean atEndOfRow() {
    return tokens.peek().is(";") || tokens.peek().is("\n") || tokens.peek().is("]");
  }
}
