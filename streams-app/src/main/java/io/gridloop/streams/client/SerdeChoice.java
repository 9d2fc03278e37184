package io.gridloop.streams.client;

import io.gridloop.grid.InputException;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.utils.Utils;

/** Makes the serde that a user has named, such as Confluent's {@code SpecificAvroSerde}. */
public record SerdeChoice(String className, Map<String, String> settings)
    implements Supplier<Serde<Object>> {
  /** Throws {@link InputException} if there is no such class, or it refuses its settings. */
  @Override
  @SuppressWarnings("unchecked") // What it reads is checked value by value.
  public Serde<Object> get() {
    try {
      Serde<Object> serde = Utils.newInstance(className, Serde.class);
      serde.configure(settings, false);
      return serde;
    } catch (ClassNotFoundException | NoClassDefFoundError e) {
      throw new InputException(
          "the serde needs the class " + e.getMessage() + "; name its jars in GRIDLOOP_CLASSPATH");
    } catch (RuntimeException e) {
      // Its message may quote a secret among the settings.
      throw new InputException(
          className
              + " is no Kafka serde, or refuses its settings ("
              + e.getClass().getSimpleName()
              + ")");
    }
  }

  @Override
  public String toString() {
    return className;
  }
}
