package io.gridloop.scada.exports;

import io.gridloop.grid.InputException;
import io.gridloop.job.Failure;
import io.gridloop.job.Text;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Streams the rows of a Parquet file. One row group is held at a time, still compressed. */
final class ParquetRows {
  private static final int MAX_GROUP_MEBIBYTES = 512;
  private static final long JULIAN_EPOCH_DAY = 2_440_588;

  private ParquetRows() {}

  private interface Use {
    int apply(ParquetFileReader reader) throws IOException;
  }

  static int rowGroups(Path path) {
    return using(path, reader -> reader.getRowGroups().size());
  }

  /** Reads one of so many equal shares of the row groups. */
  static void read(Path path, int share, int shares, ExportFile file) {
    using(
        path,
        reader -> {
          if (reader.getRowGroups().stream()
              .anyMatch(group -> group.getCompressedSize() > MAX_GROUP_MEBIBYTES << 20)) {
            throw new InputException(
                path + ": a row group is past the limit of " + MAX_GROUP_MEBIBYTES + " MiB");
          }
          MessageType schema =
              new MessageType(
                  "flat",
                  reader.getFileMetaData().getSchema().getFields().stream()
                      .filter(
                          field ->
                              field.isPrimitive() && !field.isRepetition(Type.Repetition.REPEATED))
                      .toList());
          // A data frame's unnamed index of times is stored last, under this name.
          List<String> header =
              schema.getFields().stream()
                  .map(field -> field.getName().replace("__index_level_0__", "ts"))
                  .toList();
          if (!file.isHeader(header)) {
            throw new InputException(
                path
                    + ": its columns are "
                    + Text.some(header, 10)
                    + "; expected "
                    + ExportFile.EXPECTED);
          }
          file.row(new Cells.Typed(header, "row", 0));
          reader.setRequestedSchema(schema);
          int groups = reader.getRowGroups().size();
          long position =
              reader.getRowGroups().stream()
                  .limit((long) groups * share / shares)
                  .mapToLong(BlockMetaData::getRowCount)
                  .sum();
          for (int index = groups * share / shares;
              index < groups * (share + 1) / shares;
              index++) {
            if (reader.getRowGroups().get(index).getRowCount() == 0) {
              continue;
            }
            try (PageReadStore group = reader.readRowGroup(index)) {
              ColumnReadStoreImpl store =
                  new ColumnReadStoreImpl(
                      group,
                      new GroupRecordConverter(schema).getRootConverter(),
                      schema,
                      reader.getFileMetaData().getCreatedBy());
              List<ColumnReader> columns =
                  schema.getColumns().stream().map(store::getColumnReader).toList();
              for (long row = 0; row < group.getRowCount(); row++) {
                file.row(
                    new Cells.Typed(
                        columns.stream().map(ParquetRows::next).toList(), "row", ++position));
              }
            }
          }
          return groups;
        });
  }

  private static int using(Path path, Use use) {
    ParquetReadOptions options =
        ParquetReadOptions.builder(new PlainParquetConfiguration())
            .withCodecFactory(new ParquetCodecs())
            .usePageChecksumVerification(true)
            .build();
    try (ParquetFileReader reader = ParquetFileReader.open(new LocalInputFile(path), options)) {
      return use.apply(reader);
    } catch (InputException e) {
      throw String.valueOf(e.getMessage()).startsWith(path.toString()) ? e : e.at(path.toString());
    } catch (Failure e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new InputException(
          path + ": this is no sound Parquet file; is it cut off, or encrypted?");
    }
  }

  private static String next(ColumnReader column) {
    String text =
        column.getCurrentDefinitionLevel() < column.getDescriptor().getMaxDefinitionLevel()
            ? ""
            : text(column);
    column.consume();
    return text;
  }

  private static String text(ColumnReader column) {
    PrimitiveType type = column.getDescriptor().getPrimitiveType();
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    return switch (type.getPrimitiveTypeName()) {
      case BOOLEAN -> String.valueOf(column.getBoolean());
      case FLOAT -> String.valueOf(column.getFloat());
      case DOUBLE -> String.valueOf(column.getDouble());
      case INT32 -> whole(column.getInteger(), meaning);
      case INT64 -> whole(column.getLong(), meaning);
      case INT96 -> {
        ByteBuffer bytes = column.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
        long nanos = bytes.getLong();
        yield Instant.ofEpochSecond(86_400 * (bytes.getInt() - JULIAN_EPOCH_DAY), nanos).toString();
      }
      case BINARY, FIXED_LEN_BYTE_ARRAY ->
          meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal
              ? new BigDecimal(new BigInteger(column.getBinary().getBytes()), decimal.getScale())
                  .toPlainString()
              : column.getBinary().toStringUsingUTF8().strip();
    };
  }

  private static String whole(long number, @Nullable LogicalTypeAnnotation meaning) {
    if (meaning instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation stamp) {
      Instant time = Instant.EPOCH.plus(number, ChronoUnit.valueOf(stamp.getUnit().name()));
      return stamp.isAdjustedToUTC() ? time.toString() : time.toString().replace("Z", "");
    }
    if (meaning instanceof LogicalTypeAnnotation.TimeLogicalTypeAnnotation clock) {
      return DateTimeFormatter.ISO_LOCAL_TIME.format(
          LocalTime.MIDNIGHT.plus(number, ChronoUnit.valueOf(clock.getUnit().name())));
    }
    if (meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
      return BigDecimal.valueOf(number, decimal.getScale()).toPlainString();
    }
    return meaning instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation
        ? LocalDate.ofEpochDay(number).toString()
        : String.valueOf(number);
  }
}
