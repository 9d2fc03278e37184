package io.gridloop.scada.exports;

import com.github.luben.zstd.Zstd;
import io.gridloop.grid.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.xerial.snappy.Snappy;

/** Unpacks Parquet's pages with the codecs that Kafka brings. Parquet's own need Hadoop. */
final class ParquetCodecs implements CompressionCodecFactory {
  private static final int MAX_PAGE_MEBIBYTES = 256;

  private record Decompressor(CompressionCodecName codec) implements BytesInputDecompressor {
    @Override
    public BytesInput decompress(BytesInput bytes, int size) throws IOException {
      if (size > MAX_PAGE_MEBIBYTES << 20) {
        throw new InputException("a page is past the limit of " + MAX_PAGE_MEBIBYTES + " MiB");
      }
      byte[] packed = bytes.toInputStream().readAllBytes();
      if (codec == CompressionCodecName.SNAPPY && Snappy.uncompressedLength(packed) != size) {
        throw new IOException("a page has not the size that it states");
      }
      return BytesInput.from(
          switch (codec) {
            case SNAPPY -> Snappy.uncompress(packed);
            case ZSTD -> Zstd.decompress(packed, size);
            case GZIP -> {
              try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
                yield in.readNBytes(size);
              }
            }
            default -> packed;
          });
    }

    @Override
    public void decompress(ByteBuffer input, int packedSize, ByteBuffer output, int size)
        throws IOException {
      byte[] packed = new byte[packedSize];
      input.get(packed);
      output.put(decompress(BytesInput.from(packed), size).toInputStream().readAllBytes());
    }

    @Override
    public void release() {}
  }

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    return switch (codec) {
      case UNCOMPRESSED, SNAPPY, ZSTD, GZIP -> new Decompressor(codec);
      default ->
          throw new InputException(
              "it is compressed with " + codec + "; write it with snappy, zstd or gzip");
    };
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    throw new UnsupportedOperationException("Parquet is only read");
  }

  @Override
  public void release() {}
}
