package io.gridloop.control.internal.commit;

import io.gridloop.control.internal.state.Stored;

/**
 * Gives a lever time to answer, and rests one that has not. A resting lever is planned around, and
 * then tried again.
 */
@Stored
final class ResponseTimer {
  /** Long enough for other levers to do its work. It doubles with each failure in a row. */
  private static final long REST_MS = 120_000;

  /** Then it is still tried every eight minutes. */
  private static final int MAX_DOUBLINGS = 2;

  /** When it was first asked for what it has yet to do; 0 if nothing is asked. */
  private long askedSinceMs;

  private int failures;
  private boolean hasAnswered;
  private long restsUntilMs;

  void start(long nowMs) {
    askedSinceMs = nowMs;
  }

  /** For a request that has been met, or that it cannot be blamed for. */
  void stop() {
    askedSinceMs = 0;
  }

  boolean isRunning() {
    return askedSinceMs != 0;
  }

  boolean startedBefore(long timeMs) {
    return askedSinceMs < timeMs;
  }

  boolean hasRunFor(double seconds, long nowMs) {
    return isRunning() && nowMs - askedSinceMs >= 1000 * seconds;
  }

  void answered() {
    stop();
    failures = 0;
    hasAnswered = true;
  }

  boolean isUntried() {
    return failures == 0 && !hasAnswered;
  }

  void failed(long nowMs) {
    stop();
    restsUntilMs = nowMs + (REST_MS << Math.min(MAX_DOUBLINGS, failures++));
  }

  /** A clock that has been set back must not make the rest endless. */
  boolean rests(long nowMs) {
    return nowMs < restsUntilMs && restsUntilMs - nowMs <= REST_MS << MAX_DOUBLINGS;
  }

  /** Whether it rests after failures that may still have been lost commands, or AGC. */
  boolean isAwaited(long nowMs) {
    return rests(nowMs) && failures > 0 && failures <= MAX_DOUBLINGS;
  }

  /**
   * A first failure may have been a lost command, or AGC, so it is held against a lever only while
   * that rests.
   */
  boolean excuses(long nowMs) {
    return failures == 1 && !rests(nowMs);
  }
}
