package io.gridloop.schemas;

import java.util.List;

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

  /** All that the controller publishes. */
  public List<String> outputs() {
    return List.of(commands(), decisions(), rejected());
  }
}
