package io.gridloop.scada;

import io.gridloop.schemas.avro.AgcCommand;
import java.time.Instant;

/**
 * AGC's end of the command topic: it passes on a command only if it is the newest and has not
 * expired.
 */
public final class Receiver {
  private long sequence = Long.MIN_VALUE;
  private Instant expiry = Instant.MIN;

  public boolean accepts(AgcCommand command, Instant now) {
    if (command.getSequence() <= sequence || !now.isBefore(command.getExpiresAt())) {
      return false;
    }
    sequence = command.getSequence();
    expiry = command.getExpiresAt();
    return true;
  }

  public boolean hasCommandInForce(Instant now) {
    return now.isBefore(expiry);
  }
}
