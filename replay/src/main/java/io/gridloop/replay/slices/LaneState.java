package io.gridloop.replay.slices;

import io.gridloop.control.Settings;
import io.gridloop.job.Wire;
import io.gridloop.streams.store.GridSession;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/**
 * A lane's controller before the record at some place. It has no models if it is new, or has ended.
 */
@SuppressWarnings("ArrayRecordComponent") // States are compared by their digests.
record LaneState(Log.Place place, byte[] models, byte[] snapshot) {
  static final LaneState NEW = new LaneState(Log.Place.START, new byte[0], new byte[0]);
  static final LaneState ENDED = new LaneState(Log.Place.END, new byte[0], new byte[0]);

  static LaneState of(Log.Place place, GridSession session) {
    return new LaneState(place, session.controller().models(), session.snapshot());
  }

  GridSession open(Settings settings) {
    return models.length == 0
        ? new GridSession(settings)
        : GridSession.restore(settings, models, snapshot);
  }

  static byte[] toBytes(List<LaneState> states) {
    return Wire.write(
        out -> {
          out.writeInt(states.size());
          for (LaneState state : states) {
            out.writeLong(state.place.levelMs());
            out.writeLong(state.place.index());
            Wire.put(out, state.models);
            Wire.put(out, state.snapshot);
          }
        });
  }

  static List<LaneState> read(byte[] bytes) {
    return Wire.read(
        bytes,
        in -> {
          List<LaneState> states = new ArrayList<>();
          for (int left = in.readInt(); left > 0; left--) {
            states.add(
                new LaneState(
                    new Log.Place(in.readLong(), in.readLong()), Wire.get(in), Wire.get(in)));
          }
          return states;
        });
  }

  static String digest(byte[] states) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(states));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
