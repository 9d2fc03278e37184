package io.gridloop.replay.workers;

import io.gridloop.job.Wire;
import io.gridloop.replay.history.Extent;
import io.gridloop.replay.slices.SliceFile;
import io.gridloop.replay.slices.SliceQueue;
import io.gridloop.replay.slices.Task;
import io.gridloop.streams.client.TopicReader;
import io.gridloop.streams.client.TopicSetup;
import io.gridloop.streams.records.Publisher;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerConfig;

/**
 * The leader's side of a job's topics. Each worker that shows up gets a thread that stands in for
 * it.
 */
public final class RemoteWorkers implements AutoCloseable {
  private static final Duration SILENCE = Duration.ofSeconds(8);
  private static final int MAX_WORKERS = 4096;

  private final class StandIn implements SliceQueue.Worker {
    final String id;
    final BlockingQueue<Message> inbox = new LinkedBlockingQueue<>();
    volatile long heardNs = System.nanoTime();
    volatile boolean gone;

    StandIn(String id) {
      this.id = id;
    }

    @Override
    public boolean run(Task task, SliceFile result) {
      try (OutputStream out = Files.newOutputStream(result.path())) {
        byte[] order =
            Wire.write(
                data -> {
                  extent.write(data);
                  task.write(data);
                });
        Message.sendInParts(new ByteArrayInputStream(order), publisher, job.tasks(), id);
        while (!gone) {
          Message message = inbox.poll(100, TimeUnit.MILLISECONDS);
          if (message != null) {
            out.write(message.content());
            if (message.kind() == Message.Kind.LAST_PART) {
              return true;
            }
          }
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      return false;
    }
  }

  private final Job job;
  private final Extent extent;
  private final Consumer<SliceQueue.Worker> employ;
  private final Publisher publisher;
  private final TopicReader results;
  private final Map<String, StandIn> workers = new HashMap<>();

  /** Opens the job to workers. {@code employ} must not block. */
  public RemoteWorkers(Job job, Extent extent, Consumer<SliceQueue.Worker> employ) {
    this.job = job;
    this.extent = extent;
    this.employ = employ;
    TopicSetup.ensureTopics(job.connection(), List.of(job.tasks(), job.results()), 1, Map.of());
    results = new TopicReader(job.connection(), List.of(job.results()));
    publisher =
        new Publisher(job.connection(), Map.of(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4"));
  }

  /** Passes on what arrives within the wait, and returns whether any worker is at work. */
  public boolean listen(Duration wait) {
    for (ConsumerRecord<String, byte[]> record : results.poll(wait)) {
      Message message = Message.of(record);
      StandIn worker = workers.get(record.key());

      if (worker == null
          && workers.values().stream().filter(known -> !known.gone).count() < MAX_WORKERS) {
        worker = new StandIn(record.key());
        workers.put(record.key(), worker);
        employ.accept(worker);
      }
      if (worker != null && !worker.gone) {
        worker.heardNs = System.nanoTime();
        if (message.kind() != Message.Kind.ALIVE) {
          worker.inbox.add(message);
        }
      } else if (worker != null && message.kind() == Message.Kind.ALIVE) {
        // It was given up on, and must start again under a new name.
        new Message(Message.Kind.GIVEN_UP, new byte[0]).send(publisher, job.tasks(), worker.id);
      }
    }
    workers
        .values()
        .forEach(
            worker ->
                worker.gone =
                    worker.gone || System.nanoTime() - worker.heardNs > SILENCE.toNanos());
    return workers.values().stream().anyMatch(worker -> !worker.gone);
  }

  @Override
  public void close() {
    workers.values().forEach(worker -> worker.gone = true);
    results.close();
    publisher.close();
  }
}
