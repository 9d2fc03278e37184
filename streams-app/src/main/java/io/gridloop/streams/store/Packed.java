package io.gridloop.streams.store;

import com.github.luben.zstd.Zstd;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Bytes as their difference from a base, which is small where little has changed: the version 2 (4
 * bytes), their length (4), and zstd of their exclusive or with the base.
 */
final class Packed {
  private static final int VERSION = 2;
  private static final int PREFIX_BYTES = 8;

  private Packed() {}

  static byte[] pack(byte[] bytes, byte[] base) {
    byte[] packed = Zstd.compress(xor(bytes.clone(), base), 1);
    return ByteBuffer.allocate(PREFIX_BYTES + packed.length)
        .putInt(VERSION)
        .putInt(bytes.length)
        .put(packed)
        .array();
  }

  /** A snapshot of version 1 is not packed, and is returned as it is. */
  static byte[] unpack(byte[] stored, byte[] base) {
    ByteBuffer prefix = ByteBuffer.wrap(stored);
    return prefix.getInt() != VERSION
        ? stored
        : xor(
            Zstd.decompress(
                Arrays.copyOfRange(stored, PREFIX_BYTES, stored.length), prefix.getInt()),
            base);
  }

  private static byte[] xor(byte[] bytes, byte[] base) {
    for (int i = 0; i < Math.min(bytes.length, base.length); i++) {
      bytes[i] ^= base[i];
    }
    return bytes;
  }
}
