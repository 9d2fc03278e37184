package io.gridloop.streams.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.control.Cycle;
import io.gridloop.control.Deadline;
import io.gridloop.control.GridController;
import io.gridloop.control.Refusal;
import io.gridloop.control.Setting;
import io.gridloop.control.Settings;
import io.gridloop.grid.InputException;
import io.gridloop.schemas.avro.AgcCommand;
import io.gridloop.schemas.avro.Decision;
import io.gridloop.schemas.avro.InputRange;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.streams.records.Input;
import io.gridloop.streams.records.InputRecords;
import io.gridloop.streams.records.OutputRecords;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * One grid's controller, speaking in records. The Streams processor, direct runs, the audit and
 * replay all go through it, which is why they agree. Holds native memory.
 */
public final class GridSession implements AutoCloseable {
  private static final int FORMAT_VERSION = 1;

  /** Past this, ranges are merged, and the order in which topics were read is no longer exact. */
  private static final int MAX_INPUT_RANGES = 2000;

  /** One window's records. There is a command only in closed loop, and only if something moves. */
  public record Output(Decision decision, Optional<AgcCommand> command) {}

  private static final class Span {
    final String topic;
    final int partition;
    final long first;
    long last;

    Span(String topic, int partition, long first, long last) {
      this.topic = topic;
      this.partition = partition;
      this.first = first;
      this.last = last;
    }
  }

  private final Settings settings;
  private final GridController controller;
  private final List<Span> inputs = new ArrayList<>();

  /** Of the last input, if it was readings. */
  private @Nullable Supplier<byte[]> journalEntries;

  private boolean spanBroken;
  private long previousSequence;
  private Optional<Mode> mode = Optional.empty();

  public GridSession(Settings settings) {
    this(settings, new GridController(settings));
  }

  private GridSession(Settings settings, GridController controller) {
    this.settings = settings;
    this.controller = controller;
  }

  /** Takes a measurement, a topology change or a mode change, and returns what it could not use. */
  public List<Refusal> accept(SpecificRecord record, long receivedMs) {
    return accept(Input.of(record), receivedMs);
  }

  public List<Refusal> accept(Input input, long receivedMs) {
    journalEntries = null;
    if (input instanceof Input.Readings readings) {
      GridController.Receipt receipt = controller.accept(readings.telemetry(), receivedMs);
      journalEntries = receipt::journalEntry;
      return receipt.refusals();
    }

    if (input instanceof Input.NewMode change) {
      // A mode that only a later release knows must not leave the loop closed.
      mode = Optional.of(change.mode() == Mode.UNKNOWN ? Mode.ADVISORY : change.mode());
      return List.of();
    }
    try {
      return controller.accept(InputRecords.event(((Input.Topology) input).change()));
    } catch (InputException e) {
      return List.of(new Refusal(Refusal.Cause.INVALID_MODEL, String.valueOf(e.getMessage()), 1));
    }
  }

  /** What becomes of the moves of a window whose last record has waited so long. */
  public Cycle.Delivery delivery(Mode inForce, long ageMs) {
    return switch (inForce) {
      case CLOSED_LOOP ->
          ageMs > settings.millis(Setting.CYCLE_S)
              ? Cycle.Delivery.BACKLOG
              : Cycle.Delivery.CLOSED_LOOP;
      case OFF -> Cycle.Delivery.OFF;
      case ADVISORY, UNKNOWN -> Cycle.Delivery.ADVISORY;
    };
  }

  /** Decides on the next closed window, if there is one. */
  public Optional<Output> poll(Cycle.Delivery delivery, Deadline deadline) {
    return controller
        .poll(delivery, deadline)
        .map(
            cycle -> {
              List<InputRange> ranges =
                  inputs.stream()
                      .map(
                          span -> new InputRange(span.topic, span.partition, span.first, span.last))
                      .toList();
              Decision decision =
                  OutputRecords.decision(
                      cycle, settings, ranges, previousSequence == 0 ? null : previousSequence);
              inputs.clear();
              previousSequence = cycle.sequence();
              return new Output(
                  decision,
                  cycle.isCommand() ? Optional.of(OutputRecords.command(cycle)) : Optional.empty());
            });
  }

  public GridController controller() {
    return controller;
  }

  public Settings settings() {
    return settings;
  }

  /** What an operator has set, if anything. */
  public Optional<Mode> mode() {
    return mode;
  }

  /** Notes where the next record to be accepted stands in the log. */
  public void saw(String topic, int partition, long offset) {
    boolean full = inputs.size() >= MAX_INPUT_RANGES;
    for (int i = inputs.size() - 1;
        i >= 0 && (full || (i == inputs.size() - 1 && !spanBroken));
        i--) {
      if (inputs.get(i).topic.equals(topic)) {
        inputs.get(i).last = offset;
        return;
      }
    }
    inputs.add(new Span(topic, partition, offset, offset));
    spanBroken = false;
  }

  /** Notes a record of this grid that was not accepted, so that no input range will cover it. */
  public void missed() {
    spanBroken = true;
  }

  /** What {@link #redo} needs for the last record; empty if only a snapshot can hold its effect. */
  Optional<byte[]> journalEntry() {
    if (journalEntries == null || inputs.isEmpty() || inputs.size() >= MAX_INPUT_RANGES) {
      return Optional.empty();
    }
    Span span = inputs.get(inputs.size() - 1);
    byte[] entry = journalEntries.get();
    byte[] topic = span.first == span.last ? span.topic.getBytes(UTF_8) : new byte[0];
    return Optional.of(
        ByteBuffer.allocate(14 + topic.length + entry.length)
            .putShort((short) topic.length)
            .put(topic)
            .putInt(span.partition)
            .putLong(span.last)
            .put(entry)
            .array());
  }

  /** An entry names its topic only if it starts a new input range. */
  void redo(byte[] journalEntry) {
    ByteBuffer in = ByteBuffer.wrap(journalEntry);
    byte[] topic = new byte[in.getShort()];
    int partition = in.get(topic).getInt();
    long offset = in.getLong();
    if (topic.length > 0) {
      inputs.add(new Span(new String(topic, UTF_8), partition, offset, offset));
    }
    inputs.get(inputs.size() - 1).last = offset;
    if (in.hasRemaining()) {
      controller.redo(Arrays.copyOfRange(journalEntry, in.position(), journalEntry.length));
    }
  }

  /** All state but the models. */
  public byte[] snapshot() {
    byte[] state = controller.snapshot();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(state.length + 256);
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeInt(FORMAT_VERSION);
      out.writeLong(previousSequence);
      out.writeUTF(mode.map(Mode::name).orElse(""));
      out.writeInt(inputs.size());
      for (Span span : inputs) {
        out.writeUTF(span.topic);
        out.writeInt(span.partition);
        out.writeLong(span.first);
        out.writeLong(span.last);
      }
      out.write(state);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public static GridSession restore(Settings settings, byte[] models, byte[] snapshot) {
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(snapshot))) {
      requireReadable(in.readInt(), FORMAT_VERSION);
      long previousSequence = in.readLong();
      String mode = in.readUTF();
      List<Span> inputs = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) {
        inputs.add(new Span(in.readUTF(), in.readInt(), in.readLong(), in.readLong()));
      }
      GridSession session =
          new GridSession(settings, GridController.restore(settings, models, in.readAllBytes()));
      session.previousSequence = previousSequence;
      session.mode = mode.isEmpty() ? Optional.empty() : Optional.of(Mode.valueOf(mode));
      session.inputs.addAll(inputs);
      // Whether a record was missed since is not stored, so assume that one was.
      session.spanBroken = true;
      return session;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void requireReadable(int version, int own) {
    if (version != own) {
      throw new InputException(
          "the stored state has format version "
              + version
              + ", which only a later release of Gridloop reads");
    }
  }

  @Override
  public void close() {
    controller.close();
  }
}
