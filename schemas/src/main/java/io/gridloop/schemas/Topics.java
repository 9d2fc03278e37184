package io.gridloop.schemas;

import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.ModeChange;
import io.gridloop.schemas.avro.RejectedRecord;
import io.gridloop.schemas.avro.TopologyChange;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;

/**
 * The names of one deployment's topics. Every record's key is a grid id, in UTF-8.
 *
 * @param prefix keeps deployments on one cluster apart
 */
public record Topics(String prefix) {
  public static final Topics DEFAULT = new Topics("gridloop");

  public Topics {
    if (!prefix.matches("[A-Za-z0-9._-]{1,150}")) {
      throw new IllegalArgumentException(
          "a topic prefix has 1 to 150 letters, digits, '.', '_' or '-'");
    }
  }

  public String measurements() {
    return prefix + ".measurements";
  }

  public String topology() {
    return prefix + ".topology";
  }

  public String modes() {
    return prefix + ".modes";
  }

  /** Where the controller moves input that another partitioner put on the wrong partition. */
  public String rerouted() {
    return prefix + ".rerouted";
  }

  public String commands() {
    return prefix + ".agc-commands";
  }

  public String decisions() {
    return prefix + ".decisions";
  }

  public String rejected() {
    return prefix + ".rejected";
  }

  /** All that the controller reads. They must have the same number of partitions. */
  public List<String> inputs() {
    return List.of(measurements(), topology(), modes(), rerouted());
  }

  /** The type of each topic's values. Rerouted records keep the schema that they came with. */
  public Map<String, Class<? extends SpecificRecord>> types() {
    return new TreeMap<>(
        Map.of(
            measurements(),
            Measurement.class,
            topology(),
            TopologyChange.class,
            modes(),
            ModeChange.class,
            commands(),
            AgcCommand.class,
            decisions(),
            Decision.class,
            rejected(),
            RejectedRecord.class));
  }

  /** All that the controller publishes. */
  public List<String> outputs() {
    return List.of(commands(), decisions(), rejected());
  }
}
