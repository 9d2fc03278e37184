package io.gridloop.replay.workers;

import io.gridloop.job.Scratch;
import io.gridloop.job.Stop;
import io.gridloop.job.Terminal;
import io.gridloop.replay.history.Extent;
import io.gridloop.replay.history.TopicLog;
import io.gridloop.replay.slices.SliceFile;
import io.gridloop.replay.slices.SliceRun;
import io.gridloop.replay.slices.Task;
import io.gridloop.streams.client.Connection;
import io.gridloop.streams.client.TopicReader;
import io.gridloop.streams.records.Publisher;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerConfig;

/** Waits for a replay, works on it, and ends when its leader removes it. */
public final class ReplayWorker {
  private static final Duration LOOK_AGAIN = Duration.ofMillis(500);

  /** How long a failure may be the leader's deleting of its topics. */
  private static final Duration DOUBT = Duration.ofSeconds(2);

  private final Terminal terminal;
  private final Connection live;
  private final int threads;
  private final Stop done = new Stop();
  private final Set<String> names = ConcurrentHashMap.newKeySet();
  private final AtomicLong decisions = new AtomicLong();
  private final AtomicReference<RuntimeException> failure = new AtomicReference<>();

  public ReplayWorker(Terminal terminal, Connection live, int threads) {
    this.terminal = terminal;
    this.live = live;
    this.threads = threads;
  }

  public void run(Optional<String> wanted) {
    wanted.ifPresent(name -> Job.named(live, name));
    Optional<String> job = find(wanted);
    if (job.isEmpty()) {
      terminal.say("Waiting for a replay to start...");
    }
    while (job.isEmpty() && !terminal.stop().await(LOOK_AGAIN)) {
      job = find(wanted);
    }
    job.ifPresent(this::work);
  }

  /** Default names are times, so the last in order is the newest. */
  private Optional<String> find(Optional<String> wanted) {
    return Job.all(live).stream()
        .filter(name -> wanted.orElse(name).equals(name))
        .reduce((earlier, later) -> later);
  }

  private void work(String name) {
    Job job = Job.named(live, name);
    try (Scratch scratch = new Scratch();
        Publisher publisher =
            new Publisher(job.connection(), Map.of(ProducerConfig.MAX_BLOCK_MS_CONFIG, 5000))) {
      List<Thread> all =
          IntStream.range(0, threads)
              .mapToObj(
                  i ->
                      new Thread(
                          () -> serve(job, publisher, new SliceFile(scratch.resolve("slice-" + i))),
                          "replay-" + i))
              .toList();
      all.forEach(Thread::start);
      terminal.say("Working on replay " + name);
      try {
        while (find(Optional.of(name)).isPresent() && !terminal.stop().await(LOOK_AGAIN)) {
          names.forEach(
              worker ->
                  new Message(Message.Kind.ALIVE, new byte[0])
                      .send(publisher, job.results(), worker));
          if (failure.get() != null
              && !terminal.stop().await(DOUBT)
              && find(Optional.of(name)).isPresent()) {
            throw failure.get();
          }
        }
      } finally {
        done.request();
        all.forEach(Thread::interrupt);
        all.forEach(ReplayWorker::join);
      }
    }
    terminal.say("Made " + decisions + " decisions for replay " + name);
  }

  private static void join(Thread thread) {
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** A name is announced only once its thread is listening. */
  private void serve(Job job, Publisher publisher, SliceFile result) {
    String name = "";
    TopicLog log = null;
    try (TopicReader tasks = new TopicReader(job.connection(), List.of(job.tasks()))) {
      tasks.skipToEnd();
      name = rename(name);
      ByteArrayOutputStream order = new ByteArrayOutputStream();
      while (!done.isRequested()) {
        for (ConsumerRecord<String, byte[]> record : tasks.poll(LOOK_AGAIN)) {
          if (!name.equals(record.key())) {
            continue;
          }
          Message message = Message.of(record);
          order.write(message.content());
          if (message.kind() == Message.Kind.LAST_PART) {
            DataInputStream in = new DataInputStream(new ByteArrayInputStream(order.toByteArray()));
            Extent extent = Extent.read(in);
            log = log == null ? new TopicLog(live, extent) : log;
            decisions.addAndGet(SliceRun.run(Task.read(in), log, result, done::check));
            try (InputStream file = Files.newInputStream(result.path())) {
              Message.sendInParts(file, publisher, job.results(), name);
            }
          } else if (message.kind() == Message.Kind.GIVEN_UP) {
            name = rename(name);
          }
          if (message.kind() != Message.Kind.PART) {
            order.reset();
          }
        }
      }
    } catch (IOException e) {
      failure.compareAndSet(null, new UncheckedIOException(e));
    } catch (RuntimeException e) {
      failure.compareAndSet(null, e);
    } finally {
      names.remove(name);
      // The consumers would not close on a thread that is marked as interrupted.
      Thread.interrupted();
      if (log != null) {
        log.close();
      }
    }
  }

  private String rename(String old) {
    String name = UUID.randomUUID().toString();
    names.remove(old);
    names.add(name);
    return name;
  }
}
