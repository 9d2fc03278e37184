package io.gridloop.streams.processing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridloop.streams.records.Logged;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.api.Test;

class BundlesTest {
  @Test
  void onlyRunsOfOneKeyAndTimestampAreJoinedAndEachKeepsItsFirstOffset() {
    TopicPartition partition = new TopicPartition("t", 0);
    List<String> written = List.of("a1", "a1", "a1", "b1", "b2", "b2", "a2");
    List<ConsumerRecord<byte[], byte[]>> records =
        IntStream.range(0, written.size())
            .mapToObj(
                i ->
                    new ConsumerRecord<>(
                        "t",
                        0,
                        i,
                        written.get(i).charAt(1),
                        TimestampType.LOG_APPEND_TIME,
                        1,
                        1,
                        written.get(i).substring(0, 1).getBytes(UTF_8),
                        new byte[1],
                        new RecordHeaders().add("gridloop.bundle", new byte[0]),
                        Optional.empty()))
            .toList();
    Map<TopicPartition, OffsetAndMetadata> next = Map.of(partition, new OffsetAndMetadata(9));
    ConsumerRecords<byte[], byte[]> bundled =
        new Bundles().onConsume(new ConsumerRecords<>(Map.of(partition, records), next));
    assertThat(bundled.nextOffsets()).isEqualTo(next);
    assertThat(bundled.records(partition))
        .extracting(
            bundle ->
                bundle.offset()
                    + " "
                    + Bundles.open(
                            new Record<>(
                                bundle.key(), bundle.value(), bundle.timestamp(), bundle.headers()))
                        .stream()
                        .map(Logged::offset)
                        .toList())
        .containsExactly("0 [0, 1, 2]", "3 []", "4 [4, 5]", "6 []");
  }
}
