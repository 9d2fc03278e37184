package io.gridloop.replay.workers;

import io.gridloop.grid.InputException;
import io.gridloop.schemas.Topics;
import io.gridloop.streams.client.Connection;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One replay's own topics, beside a live deployment. It has no consumer group and no subject in the
 * registry, so nothing is left once they are deleted.
 */
public record Job(Connection connection) {
  private static final String INFIX = "-replay-";

  public static Job named(Connection live, String name) {
    if (!name.matches("[A-Za-z0-9_-]{1,40}")) {
      throw new InputException("a job's name has 1 to 40 letters, digits, '_' or '-'");
    }
    return new Job(live.withTopics(new Topics(live.topics().prefix() + INFIX + name)));
  }

  /** The jobs that are open to workers, by name. */
  public static List<String> all(Connection live) {
    Pattern last =
        Pattern.compile(Pattern.quote(live.topics().prefix() + INFIX) + "([\\w-]{1,40})\\.results");
    Set<String> topics = live.withAdmin(admin -> admin.listTopics().names().get());
    return topics.stream()
        .map(last::matcher)
        .filter(Matcher::matches)
        .map(found -> found.group(1))
        .filter(name -> topics.contains(named(live, name).tasks()))
        .sorted()
        .toList();
  }

  String tasks() {
    return connection.topics().prefix() + ".tasks";
  }

  String results() {
    return connection.topics().prefix() + ".results";
  }

  /** Throws {@link InputException} if a job of this name has any topic. */
  public void requireNew() {
    String prefix = connection.topics().prefix() + ".";
    if (connection.withAdmin(admin -> admin.listTopics().names().get()).stream()
        .anyMatch(topic -> topic.startsWith(prefix))) {
      throw new InputException(
          "a replay of that name is running, or was killed; choose another --job, or delete the"
              + " topics "
              + prefix
              + "*");
    }
  }
}
