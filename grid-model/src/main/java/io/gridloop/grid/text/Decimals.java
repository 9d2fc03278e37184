package io.gridloop.grid.text;

import io.gridloop.grid.InputException;
import java.util.regex.Pattern;

/**
 * Reads the numbers of one table, with a decimal point or a decimal comma.
 *
 * <p>{@code 1,234} alone does not say which mark the file uses, so the first number that does say
 * decides for the file. A number that goes against that is an error, never a guess.
 */
final class Decimals {
  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?");
  private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}([.,]\\d{3})+");
  private static final int MAX_LENGTH = 64;

  /** 0 until it is known. */
  private char mark;

  /** A file that commas separate has decimal points, unless its numbers say otherwise. */
  private final char assumed;

  /** Once a point has been read as the decimal mark, no later number can make it a comma. */
  private boolean hasReadPoint;

  Decimals(char separator) {
    assumed = separator == ',' ? '.' : 0;
  }

  /** Takes note of the mark, if the cell is a number that shows it. */
  void learn(String cell) {
    String text = bare(cell);
    int last = Math.max(text.lastIndexOf('.'), text.lastIndexOf(','));
    if (mark != 0 || last < 0 || text.length() > MAX_LENGTH) {
      return;
    }
    boolean withPoint = !Double.isNaN(parse(text, '.'));
    boolean withComma = !Double.isNaN(parse(text, ','));
    if (withPoint != withComma && (withPoint || !hasReadPoint)) {
      mark = withPoint ? '.' : ',';
    }
  }

  /** NaN if the cell is not a number at all. */
  double parse(String cell) {
    if (mark != ',' && isShortDecimal(cell) && (mark == '.' || assumed == '.')) {
      hasReadPoint = hasReadPoint || cell.indexOf('.') >= 0;
      return Double.parseDouble(cell);
    }
    learn(cell);
    String text = bare(cell);
    char used = mark != 0 ? mark : assumed != 0 ? assumed : '.';
    double value = parse(text, used);
    double otherwise = parse(text, used == '.' ? ',' : '.');
    if (Double.isNaN(value) && !Double.isNaN(otherwise)) {
      throw new InputException(
          "'"
              + cell
              + "' does not have the decimal "
              + (used == '.' ? "point" : "comma")
              + " of the file's other numbers");
    }
    if (mark == 0
        && (assumed == 0 || text.contains(","))
        && !Double.isNaN(otherwise)
        && otherwise != value) {
      throw new InputException(
          "'"
              + cell
              + "' could have a decimal mark or a thousands separator; write it without a"
              + " separator, or with another number of decimals");
    }
    return value;
  }

  private static boolean isShortDecimal(String cell) {
    int digits = 0;
    int points = 0;
    for (int i = cell.startsWith("-") ? 1 : 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c != '.' && (c < '0' || c > '9')) {
        return false;
      }
      points += c == '.' ? 1 : 0;
      digits += c == '.' ? 0 : 1;
    }
    return digits > 0 && digits < MAX_LENGTH && points <= 1;
  }

  /** Without spaces and apostrophes between groups, and with a plain minus in front. */
  private static String bare(String cell) {
    String text =
        halfWidth(cell)
            .replace('\u2212', '-')
            .replaceAll("(?<=\\d)[ '\u00A0\u2019\u202F\u2009](?=\\d{3}(?!\\d))", "");
    if (text.length() > 2 && text.startsWith("(") && text.endsWith(")")) {
      return "-" + text.substring(1, text.length() - 1);
    }
    return text.length() > 1 && text.endsWith("-")
        ? "-" + text.substring(0, text.length() - 1)
        : text;
  }

  /** East Asian keyboards type digits and signs in full width. NFKC would also make ² a 2. */
  private static String halfWidth(String cell) {
    char[] chars = cell.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      chars[i] = chars[i] >= '！' && chars[i] <= '～' ? (char) (chars[i] - '！' + '!') : chars[i];
    }
    return new String(chars);
  }

  private static double parse(String text, char decimalMark) {
    String grouping = decimalMark == '.' ? "," : ".";
    int end = text.indexOf(decimalMark) < 0 ? text.length() : text.indexOf(decimalMark);
    String whole = text.substring(0, end);
    if (text.length() > MAX_LENGTH
        || text.indexOf(grouping, end) >= 0
        || (whole.contains(grouping) && !GROUPED.matcher(whole).matches())) {
      return Double.NaN;
    }
    String plain = whole.replace(grouping, "") + text.substring(end).replace(',', '.');
    return PLAIN.matcher(plain).matches() ? Double.parseDouble(plain) : Double.NaN;
  }
}
