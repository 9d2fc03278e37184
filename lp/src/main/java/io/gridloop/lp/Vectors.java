package io.gridloop.lp;

/** Arithmetic on dense vectors. */
public final class Vectors {
  private Vectors() {}

  /** Adds a multiple of the first {@code count} values to a sum. */
  public static void addScaled(double[] sum, double factor, double[] values, int count) {
    if (factor != 0) {
      for (int i = 0; i < count; i++) {
        sum[i] += factor * values[i];
      }
    }
  }

  public static double[] times(double factor, double[] values) {
    double[] product = new double[values.length];
    addScaled(product, factor, values, values.length);
    return product;
  }

  /** Over the length of the first. */
  static double dot(double[] first, double[] second) {
    double sum = 0;
    for (int i = 0; i < first.length; i++) {
      sum += first[i] * second[i];
    }
    return sum;
  }
}
