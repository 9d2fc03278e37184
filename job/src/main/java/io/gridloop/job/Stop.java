package io.gridloop.job;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;

/** A request to stop, which commands watch for so that they can close what they have opened. */
public final class Stop {
  /** After this, or on a second signal, the process ends whatever it is doing. */
  private static final Duration PATIENCE = Duration.ofSeconds(25);

  public static final Duration FOREVER = Duration.ofDays(36_500);

  private final CountDownLatch requested = new CountDownLatch(1);

  /**
   * Takes over Ctrl-C and SIGTERM. A shutdown hook could not choose the exit code. The class is
   * reached by reflection because the compiler's warning about it cannot be suppressed.
   */
  public void onSignals() {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
      Object handler =
          Proxy.newProxyInstance(
              Stop.class.getClassLoader(),
              new Class<?>[] {handlerType},
              (proxy, method, args) -> {
                if (!isRequested()) {
                  request();
                  Thread.sleep(PATIENCE.toMillis());
                }
                System.exit(Failure.EXIT_CODE);
                return null;
              });
      for (String name : List.of("INT", "TERM")) {
        signal
            .getMethod("handle", signal, handlerType)
            .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
      }
    } catch (ReflectiveOperationException e) {
      LoggerFactory.getLogger(Stop.class)
          .warn("Signals will end this process at once: {}", e.toString());
    }
  }

  public void request() {
    requested.countDown();
  }

  public boolean isRequested() {
    return requested.getCount() == 0;
  }

  /** For work that is useless if it is cut short. */
  public void check() {
    if (isRequested()) {
      throw new Failure("stopped before the end");
    }
  }

  /** Waits, and returns true if a stop is requested meanwhile. */
  public boolean await(Duration time) {
    try {
      return requested.await(time.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return true;
    }
  }
}
