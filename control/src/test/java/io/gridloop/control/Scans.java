package io.gridloop.control;

import io.gridloop.control.Telemetry.Sample;
import io.gridloop.control.Telemetry.Signal;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Further ways to change a scan. */
public final class Scans {
  private Scans() {}

  public static double reading(List<Sample> scan, String element, Signal signal) {
    return scan.stream()
        .filter(sample -> sample.element().equals(element) && sample.signal() == signal)
        .findFirst()
        .orElseThrow()
        .value();
  }

  /** With this reading, in place of any that it had. */
  public static List<Sample> plus(List<Sample> scan, String element, Signal signal, double value) {
    return Stream.concat(
            dropped(scan, element, signal).stream(),
            Stream.of(new Sample(element, signal, value, scan.get(0).timeMs(), true)))
        .toList();
  }

  public static List<Sample> dropped(List<Sample> scan, String element, Signal... signals) {
    return scan.stream()
        .filter(
            sample ->
                !(sample.element().equals(element) && List.of(signals).contains(sample.signal())))
        .toList();
  }

  /** With Gaussian errors of this share on powers, and of a tenth of it on voltages. */
  public static List<Sample> noisy(List<Sample> scan, double share, Random random) {
    return scan.stream()
        .map(
            sample ->
                new Sample(
                    sample.element(),
                    sample.signal(),
                    sample.value()
                        * (1
                            + random.nextGaussian()
                                * (sample.signal() == Signal.V_PU ? share / 10 : share)),
                    sample.timeMs(),
                    true))
        .toList();
  }
}
