package io.gridloop.streams;

import io.gridloop.control.Cycle;
import io.gridloop.control.Deadline;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.grid.InputException;
import io.gridloop.schemas.UndecodableException;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.Delivery;
import io.gridloop.schemas.avro.InputRange;
import io.gridloop.schemas.avro.Planning;
import io.gridloop.schemas.avro.WindowClosure;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.PartitionCursor;
import io.gridloop.streams.client.TopicReader;
import io.gridloop.streams.records.Envelope;
import io.gridloop.streams.records.Input;
import io.gridloop.streams.store.GridSession;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Recomputes a grid's logged decisions from its input topics.
 *
 * <p>A decision names the input offsets that were read for it, its settings, and the three things
 * that the wall clock decided: a watchdog's closing, backlog, and being behind time. Given those,
 * the rest must come out exactly the same.
 */
public final class Audit {
  private static final int MAX_LISTED = 20;

  /**
   * What the audit found.
   *
   * @param unverifiable decisions at the start whose history has left the topics
   * @param differences the first few, in words
   */
  public record Report(long same, long different, long unverifiable, List<String> differences) {}

  private final Connection connection;
  private final String gridId;
  private final Map<TopicPartition, PartitionCursor> cursors = new HashMap<>();
  private final List<String> differences = new ArrayList<>();
  private GridSession session = new GridSession(Settings.DEFAULTS);
  private @Nullable Long previousSequence;
  private boolean started;
  private boolean catchingUp;
  private long same;
  private long different;
  private long unverifiable;

  private Audit(Connection connection, String gridId) {
    this.connection = connection;
    this.gridId = gridId;
  }

  public static Report run(Connection connection, String gridId) {
    Audit audit = new Audit(connection, gridId);
    try (TopicReader decisions =
        new TopicReader(connection, List.of(connection.topics().decisions()))) {
      decisions.readToEnd(
          record -> {
            if (gridId.equals(record.key())) {
              audit.check(record);
            }
          });
    } finally {
      audit.cursors.values().forEach(PartitionCursor::close);
      audit.session.close();
    }
    return new Report(audit.same, audit.different, audit.unverifiable, audit.differences);
  }

  private void check(ConsumerRecord<String, byte[]> record) {
    String fault;
    try {
      Decision logged = connection.serde(Decision.class).decode(record.value(), record.headers());
      fault = compare(logged).map(what -> logged.getWindowStart() + ": " + what).orElse("");
    } catch (UndecodableException | InputException e) {
      fault = "offset " + record.offset() + ": " + e.getMessage();
    }
    if (fault.isEmpty()) {
      catchingUp = false;
      same++;
    } else if (catchingUp) {
      unverifiable++;
    } else if (different++ < MAX_LISTED) {
      differences.add(fault);
    }
  }

  private Optional<String> compare(Decision logged) {
    boolean first = !started;
    boolean chained = first || Objects.equals(logged.getPreviousSequence(), previousSequence);
    started = true;
    if (!chained && Objects.equals(logged.getSequence(), previousSequence)) {
      return Optional.of("this decision was logged twice");
    }
    previousSequence = logged.getSequence();
    adopt(Settings.DEFAULTS.with(logged.getSettings()).with(Setting.LAW.key(), logged.getLaw()));
    if (first && logged.getPreviousSequence() != null) {
      catchingUp = true;
      loadTopologyBefore(logged);
    }
    logged.getInputs().forEach(this::feed);
    Optional<Decision> recomputed = recompute(logged);
    if (!chained) {
      return Optional.of(
          "it does not follow the decision before it: one is missing, or they are out of order");
    }
    return recomputed
        .map(again -> differingFields(logged, again))
        .orElse(Optional.of("its inputs close no such window"));
  }

  /** A restart with other settings continues from the stored state; so does the audit. */
  private void adopt(Settings settings) {
    if (!settings.changes().equals(session.settings().changes())) {
      session.controller().skipCycles();
      GridSession next =
          GridSession.restore(settings, session.controller().models(), session.snapshot());
      session.close();
      session = next;
    }
  }

  /**
   * The topology topic is kept for ever, so the model can be had even when early readings are gone.
   */
  private void loadTopologyBefore(Decision logged) {
    try (TopicReader topology =
        new TopicReader(connection, List.of(connection.topics().topology()))) {
      topology.readToEnd(
          record -> {
            if (gridId.equals(record.key())) {
              decode(record)
                  .filter(
                      input ->
                          !((Input.Topology) input)
                                  .change()
                                  .getTime()
                                  .isAfter(logged.getWindowStart())
                              || session.controller().modelRevision() == 0)
                  .ifPresent(input -> session.accept(input, 0));
            }
          });
    }
  }

  private void feed(InputRange range) {
    PartitionCursor cursor =
        cursors.computeIfAbsent(
            new TopicPartition(range.getTopic(), range.getPartition()),
            partition -> new PartitionCursor(connection, partition));
    cursor.skipTo(range.getFirstOffset());
    boolean any = false;
    for (ConsumerRecord<String, byte[]> record = cursor.peek();
        record != null && record.offset() <= range.getLastOffset();
        record = cursor.next()) {
      if (gridId.equals(record.key())) {
        any = true;
        long receivedMs = Envelope.of(record).receivedMs();
        decode(record).ifPresent(input -> session.accept(input, receivedMs));
      }
    }
    catchingUp |= !any && same == 0;
  }

  private Optional<Input> decode(ConsumerRecord<String, byte[]> record) {
    try {
      return Optional.of(
          Envelope.of(record).kind().decode(connection, record.value(), record.headers()));
    } catch (UndecodableException e) {
      return Optional.empty();
    }
  }

  private Optional<Decision> recompute(Decision logged) {
    if (logged.getClosedBy() == WindowClosure.WATCHDOG && !session.controller().hasCycle()) {
      session.controller().closeByWatchdog();
    }
    Cycle.Delivery delivery =
        logged.getDelivery() == Delivery.UNKNOWN
            ? Cycle.Delivery.ADVISORY
            : Cycle.Delivery.valueOf(logged.getDelivery().name());
    Deadline deadline = logged.getPlanning() == Planning.HURRIED ? () -> 0 : Deadline.NONE;
    Optional<Decision> again = session.poll(delivery, deadline).map(GridSession.Output::decision);
    while (again.isPresent()
        && again.get().getWindowStart().isBefore(logged.getWindowStart())
        && session.controller().hasCycle()) {
      again = session.poll(delivery, deadline).map(GridSession.Output::decision);
    }
    return again;
  }

  /**
   * The inputs and the chain were given, not computed; after lost history, so is the version count.
   */
  private Optional<String> differingFields(Decision logged, Decision again) {
    Set<String> given =
        unverifiable > 0 || catchingUp
            ? Set.of("inputs", "previousSequence", "topologyVersion")
            : Set.of("inputs", "previousSequence");
    List<String> names =
        logged.getSchema().getFields().stream()
            .filter(
                field ->
                    !given.contains(field.name())
                        && !Objects.equals(again.get(field.pos()), logged.get(field.pos())))
            .map(field -> field.name())
            .toList();
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of("recomputing it gives other " + String.join(", ", names));
  }
}
