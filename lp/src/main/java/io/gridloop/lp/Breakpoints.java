package io.gridloop.lp;

import java.util.Arrays;

/** The steps at which variables' prices reach a slope of their cost: a heap, the nearest first. */
final class Breakpoints {
  private double[] steps = new double[64];
  private int[] variables = new int[64];
  private int size;
  private boolean ordered;

  void clear() {
    size = 0;
    ordered = false;
  }

  /** Before the first look at the {@link #nearest}. */
  void add(int variable, double step) {
    if (size == steps.length) {
      steps = Arrays.copyOf(steps, 2 * size);
      variables = Arrays.copyOf(variables, 2 * size);
    }
    steps[size] = step;
    variables[size++] = variable;
  }

  boolean isEmpty() {
    return size == 0;
  }

  int nearest() {
    if (!ordered) {
      for (int i = size / 2 - 1; i >= 0; i--) {
        sink(i, variables[i], steps[i]);
      }
      ordered = true;
    }
    return variables[0];
  }

  /** Of the variable that {@link #nearest} has just returned. */
  double step() {
    return steps[0];
  }

  /** Gives the nearest its next crossing; an infinite step takes it out. */
  void postpone(double step) {
    if (step < Double.POSITIVE_INFINITY) {
      sink(0, variables[0], step);
    } else {
      size--;
      sink(0, variables[size], steps[size]);
    }
  }

  private void sink(int start, int variable, double step) {
    int place = start;
    for (int child = 2 * place + 1; child < size; child = 2 * place + 1) {
      child += child + 1 < size && steps[child + 1] < steps[child] ? 1 : 0;
      if (steps[child] >= step) {
        break;
      }
      steps[place] = steps[child];
      variables[place] = variables[child];
      place = child;
    }
    steps[place] = step;
    variables[place] = variable;
  }
}
