package io.gridloop.lab.loop;

import io.gridloop.control.Deadline;
import io.gridloop.control.Settings;
import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Mode;
import io.gridloop.schemas.avro.TopologyChange;
import io.gridloop.simulator.Link;
import io.gridloop.streams.store.GridSession;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;

/** A controller in this thread, with no Kafka. It is the session that the Streams app runs. */
public final class DirectLink implements Link, AutoCloseable {
  private final GridSession session;
  private long latenessMs;

  public DirectLink(Settings settings) {
    session = new GridSession(settings);
  }

  @Override
  public Replies exchange(
      Instant now, List<TopologyChange> changes, List<Measurement> measurements) {
    Replies replies = new Replies(new ArrayList<>(), new ArrayList<>());
    for (List<? extends SpecificRecord> records : List.of(changes, measurements)) {
      for (SpecificRecord record : records) {
        session.accept(record, now.toEpochMilli());
        for (Optional<GridSession.Output> output = poll(); output.isPresent(); output = poll()) {
          replies.decisions().add(output.get().decision());
          output.get().command().ifPresent(replies.commands()::add);
        }
      }
    }
    return replies;
  }

  @Override
  public void setMode(Mode mode, Instant now) {
    session.accept(KafkaLink.modeChange(mode, now), now.toEpochMilli());
  }

  @Override
  public void setLateness(int seconds) {
    latenessMs = 1000L * seconds;
  }

  private Optional<GridSession.Output> poll() {
    return session.poll(
        session.delivery(session.mode().orElse(Mode.CLOSED_LOOP), latenessMs), Deadline.NONE);
  }

  @Override
  public void close() {
    session.close();
  }
}
