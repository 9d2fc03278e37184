package io.gridloop.control.internal.topology;

import io.gridloop.control.Refusal;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Collects what is wrong with one record: for each cause, the first fault in words and a count. */
public final class Refusals {
  private static final int MAX_DETAIL_LENGTH = 400;

  private @Nullable Map<Refusal.Cause, Refusal> byCause;

  public void add(Refusal.Cause cause, Supplier<String> detail) {
    if (byCause == null) {
      byCause = new EnumMap<>(Refusal.Cause.class);
    }
    Refusal earlier = byCause.get(cause);
    String text = earlier == null ? detail.get() : earlier.detail();
    byCause.put(
        cause,
        new Refusal(
            cause,
            text.substring(0, Math.min(text.length(), MAX_DETAIL_LENGTH)),
            earlier == null ? 1 : earlier.count() + 1));
  }

  public List<Refusal> toList() {
    return byCause == null ? List.of() : List.copyOf(byCause.values());
  }

  /** Of a whole event. */
  static List<Refusal> one(Refusal.Cause cause, String detail) {
    return List.of(new Refusal(cause, detail, 1));
  }
}
