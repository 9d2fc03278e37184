package io.gridloop.streams.client;

import io.gridloop.job.Stop;
import io.gridloop.job.Warnings;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Aborts the transaction that a dead instance has left open. Until then it blocks the successor and
 * every reader of the outputs, and a stock broker looks for such only every ten seconds.
 *
 * <p>It takes those of the application that have been open for most of their timeout. Should one's
 * owner be alive after all, it starts again from its last commit, as it would have moments later.
 */
final class Fencer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Fencer.class);
  private static final Duration PERIOD = Duration.ofMillis(200);
  private static final Duration WATCH_AFTER_REBALANCE = Duration.ofSeconds(20);
  private static final int TIMEOUT_MS = 3000;
  private static final double SHARE_OF_TIMEOUT = 0.6;

  private final Stop closing = new Stop();
  private final Warnings warnings = new Warnings(LOG::warn);
  private volatile long rebalancedNs = System.nanoTime();

  Fencer(Connection connection, String applicationId, long transactionTimeoutMs) {
    // Streams names them by the application, the process and the thread.
    Pattern own = Pattern.compile(Pattern.quote(applicationId) + "-[\\p{XDigit}-]{36}-\\d+");
    Thread thread =
        new Thread(
            () -> watch(connection, own, (long) (SHARE_OF_TIMEOUT * transactionTimeoutMs)),
            "fencer");
    thread.setDaemon(true);
    thread.start();
  }

  void noteRebalance() {
    rebalancedNs = System.nanoTime();
  }

  private void watch(Connection connection, Pattern own, long ageMs) {
    Admin admin = connection.admin(TIMEOUT_MS);
    while (!closing.await(PERIOD)) {
      try {
        if (System.nanoTime() - rebalancedNs < WATCH_AFTER_REBALANCE.toNanos()) {
          connection.ask(admin, client -> fence(client, own, ageMs));
        }
      } catch (ClusterException e) {
        if (e.isRefusal()) {
          warnings.warn(
              "refused", "Taking over from a dead instance will be slow, since " + e.getMessage());
        }
      }
    }
    admin.close(Duration.ZERO);
  }

  private static List<String> fence(Admin admin, Pattern own, long ageMs)
      throws ExecutionException, InterruptedException {
    List<String> abandoned =
        admin
            .listTransactions(
                new ListTransactionsOptions()
                    .filterStates(List.of(TransactionState.ONGOING))
                    .filterOnDuration(ageMs))
            .all()
            .get()
            .stream()
            .map(TransactionListing::transactionalId)
            .filter(own.asMatchPredicate())
            .toList();
    if (!abandoned.isEmpty()) {
      admin.fenceProducers(abandoned).all().get();
      LOG.info("Aborted the open transactions of {}", abandoned);
    }
    return abandoned;
  }

  @Override
  public void close() {
    closing.request();
  }
}
