package io.gridloop.streams.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.gridloop.schemas.avro.Measurement;
import io.gridloop.schemas.avro.Quality;
import io.gridloop.schemas.avro.Quantity;
import io.gridloop.schemas.avro.Reading;
import java.time.Instant;
import java.util.Collections;
import org.junit.jupiter.api.Test;

class RelayedTest {
  @Test
  void aLongListGoesOutInPartsWithItsHeartbeatLast() {
    Reading reading = new Reading("bus-1", Quantity.V_PU, 1.0, Instant.EPOCH, Quality.GOOD);
    assertThat(
            Relayed.parts(
                new Measurement("rtu", Collections.nCopies(1500, reading), Instant.EPOCH, 1)))
        .extracting(part -> part.getReadings().size(), Measurement::getHeartbeat)
        .containsExactly(tuple(1000, null), tuple(500, Instant.EPOCH));
  }
}
