package io.gridloop.replay.slices;

import io.gridloop.control.Settings;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.records.Envelope;
import io.gridloop.streams.records.Input;
import io.gridloop.streams.store.GridSession;
import io.gridloop.streams.store.SliceState;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;

/**
 * Writes one grid's history as slices that can be decided apart.
 *
 * <p>A scout takes every record, and each slice starts from the scout's state. A measurement that
 * the scout took whole travels as its journal entry, many to a record, and the worker redoes it as
 * it would after a restart. All other records travel as they are, and the worker refuses what the
 * scout did.
 */
public final class SliceFeeder implements AutoCloseable {
  private static final int MAX_JOURNAL_BYTES = 200_000;

  /**
   * A worker cannot commit within a record. So one holds few cycles, and ends at a violated one.
   */
  private static final int MAX_JOURNAL_CYCLES = 16;

  /** A record of the replay's topic, but for its key. */
  @SuppressWarnings("ArrayRecordComponent")
  public // It is only passed on, never compared.
  record Payload(byte[] value, List<Header> headers) {
    Payload(Envelope.Kind kind, byte[] value) {
      this(value, List.of(Envelope.header(Envelope.KIND, kind.name())));
    }

    static Payload of(Connection job, SpecificRecord record, long receivedMs) {
      Envelope.Kind kind = Envelope.Kind.of(record);
      return new Payload(
          kind.encode(job, record),
          List.of(Envelope.header(Envelope.KIND, kind.name()), Envelope.received(receivedMs)));
    }

    /** From a live topic, with the place where it stands there. */
    public static Payload of(ConsumerRecord<String, byte[]> record, Envelope envelope) {
      List<Header> headers = new ArrayList<>(List.of(record.headers().toArray()));
      headers.addAll(envelope.headers());
      return new Payload(record.value(), headers);
    }
  }

  private final BiConsumer<String, Payload> topic;
  private final IntFunction<String> keyOfSlice;
  private final GridSession scout;
  private final SliceCutter cutter;
  private final List<byte[]> journal = new ArrayList<>();
  private int journalBytes;
  private long cyclesSent;
  private long violatedCyclesSent;
  private int slices;
  private String key = "";

  SliceFeeder(
      BiConsumer<String, Payload> topic,
      Settings settings,
      int steps,
      IntFunction<String> keyOfSlice) {
    this.topic = topic;
    this.keyOfSlice = keyOfSlice;
    scout = new GridSession(settings);
    cutter = new SliceCutter(scout.controller(), steps);
  }

  /** Takes a record from before the first slice. */
  void prime(Input input, long receivedMs) {
    scout.accept(input, receivedMs);
    scout.controller().skipCycles();
  }

  /**
   * Passes on one record.
   *
   * @param original the record, should it have to travel as it is
   * @param progress how far through the history it stands, from 0 to 1
   */
  void feed(Input input, Supplier<Payload> original, long receivedMs, double progress) {
    if (slices == 0) {
      startSlice();
    }
    long modelRevision = scout.controller().modelRevision();
    // The journal holds neither refusals nor the move to another model.
    boolean whole =
        scout.accept(input, receivedMs).isEmpty()
            && scout.controller().modelRevision() == modelRevision;
    scout
        .readingsToRedo()
        .filter(entry -> whole)
        .ifPresentOrElse(this::addToJournal, () -> send(original.get()));
    if (cutter.watch() && cutter.cut(progress)) {
      send(new Payload(Envelope.Kind.SLICE_END, new byte[0]));
      startSlice();
    }
  }

  /** Ends the last slice, and returns how many decisions all the slices will make. */
  long finish() {
    if (slices > 0) {
      scout.controller().finish();
      cutter.watch();
      send(new Payload(Envelope.Kind.LAST_SLICE_END, new byte[0]));
    }
    return cutter.cycles();
  }

  private void startSlice() {
    key = keyOfSlice.apply(slices++);
    SliceState.values(key, scout)
        .forEach(value -> send(new Payload(Envelope.Kind.SLICE_STATE, value)));
  }

  private void addToJournal(byte[] entry) {
    if (journalBytes + entry.length > MAX_JOURNAL_BYTES
        || cutter.cycles() - cyclesSent >= MAX_JOURNAL_CYCLES
        || cutter.violatedCycles() > violatedCyclesSent) {
      sendJournal();
    }
    if (entry.length > 0) {
      journal.add(entry);
      journalBytes += entry.length;
    }
  }

  private void send(Payload payload) {
    sendJournal();
    topic.accept(key, payload);
  }

  private void sendJournal() {
    if (!journal.isEmpty()) {
      ByteBuffer joined = ByteBuffer.allocate(journalBytes);
      journal.forEach(joined::put);
      topic.accept(key, new Payload(Envelope.Kind.SLICE_JOURNAL, joined.array()));
    }
    journal.clear();
    journalBytes = 0;
    cyclesSent = cutter.cycles();
    violatedCyclesSent = cutter.violatedCycles();
  }

  @Override
  public void close() {
    scout.close();
  }
}
