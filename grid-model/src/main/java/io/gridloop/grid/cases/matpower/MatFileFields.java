package io.gridloop.grid.cases.matpower;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.grid.InputException;
import io.gridloop.grid.cases.draft.Draft;
import io.gridloop.grid.text.TextFiles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5File;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Struct;

/** Finds a case's fields in a MAT-file: in a struct of any name, or as variables of their own. */
final class MatFileFields {
  private static final List<String> ELEMENTS = List.of("bus", "branch", "gen");
  private static final int HEADER_BYTES = 128;
  private static final int COMPRESSED = 15;

  private MatFileFields() {}

  static Map<String, MatlabValue> read(Path file) {
    int maxBytes = MatpowerCase.MAX_MEBIBYTES << 20;
    try (InputStream in = TextFiles.openBytes(file)) {
      byte[] bytes = in.readNBytes(maxBytes + 1);
      if (new String(bytes, 0, Math.min(bytes.length, 10), UTF_8).equals("MATLAB 7.3")) {
        throw new InputException(
            "version 7.3 of the MAT-file format is not supported; save it with -v7");
      }
      if (bytes.length > maxBytes || unpackedBytes(bytes, maxBytes) > maxBytes) {
        throw new InputException(
            "unpacked, it is larger than the limit of " + MatpowerCase.MAX_MEBIBYTES + " MiB");
      }
      try (Mat5File mat = Mat5.newReader(Sources.wrap(bytes)).readMat()) {
        return convert(fields(mat));
      }
    } catch (InputException e) {
      throw e;
    } catch (NoSuchFileException | AccessDeniedException e) {
      throw TextFiles.unreadable(file, e);
    } catch (IOException | RuntimeException e) {
      throw new InputException("it is not a MAT-file of version 5 to 7, or it is damaged");
    }
  }

  /** Each variable has a type and a length, and a compressed one starts with its own. */
  private static long unpackedBytes(byte[] bytes, int maxBytes) throws IOException {
    ByteOrder order =
        bytes[HEADER_BYTES - 1] == 'M' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    ByteBuffer rest = ByteBuffer.wrap(bytes).order(order).position(HEADER_BYTES);
    long total = 0;
    while (rest.remaining() > 2 * Integer.BYTES && total <= maxBytes) {
      boolean compressed = rest.getInt() == COMPRESSED;
      int length = rest.getInt();
      if (length < 0) {
        throw new IOException("a negative length");
      }
      try (InputStream packed = new ByteArrayInputStream(bytes, rest.position(), length);
          InputStream in = compressed ? new InflaterInputStream(packed) : packed) {
        total += in.skip(maxBytes + 1L);
      }
      rest.position(rest.position() + length);
    }
    return total;
  }

  private static Map<String, Array> fields(MatFile mat) {
    Map<String, Array> variables = new HashMap<>();
    Map<String, Struct> cases = new TreeMap<>();
    for (MatFile.Entry entry : mat.getEntries()) {
      variables.put(entry.getName(), entry.getValue());
      if (entry.getValue() instanceof Struct struct
          && struct.getFieldNames().containsAll(ELEMENTS)) {
        cases.put(entry.getName(), struct);
      }
    }
    if (cases.size() > 1 && !cases.containsKey("mpc")) {
      throw new InputException(
          "it holds several cases, "
              + String.join(" and ", cases.keySet())
              + "; save one alone, or call it mpc");
    }
    if (!cases.isEmpty()) {
      Struct chosen = cases.getOrDefault("mpc", cases.values().iterator().next());
      variables.clear();
      chosen.getFieldNames().forEach(name -> variables.put(name, chosen.get(name)));
    }
    return variables;
  }

  private static Map<String, MatlabValue> convert(Map<String, Array> fields) {
    Draft.requireRoomFor(
        ELEMENTS.stream()
            .map(fields::get)
            .filter(Objects::nonNull)
            .mapToLong(Array::getNumRows)
            .sum());
    Map<String, MatlabValue> values = new HashMap<>();
    for (String name : List.of("baseMVA", "bus", "branch", "gen", "dcline")) {
      if (fields.get(name) instanceof Matrix matrix) {
        values.put(name, numbers(matrix));
      }
    }
    if (fields.get("if") instanceof Struct limits && limits.getFieldNames().contains("lims")) {
      values.put("if.lims", numbers(limits.getMatrix("lims")));
    }
    if (fields.get("bus_name") instanceof Cell names) {
      values.put(
          "bus_name",
          new MatlabValue.Texts(
              IntStream.range(0, names.getNumElements())
                  .mapToObj(
                      i ->
                          names.<Array>get(i) instanceof Char text && text.getNumElements() > 0
                              ? text.getString()
                              : "")
                  .toList()));
    }
    return values;
  }

  private static MatlabValue numbers(Matrix matrix) {
    double[][] rows = new double[matrix.getNumRows()][];
    Arrays.setAll(
        rows,
        row ->
            IntStream.range(0, matrix.getNumCols())
                .mapToDouble(column -> matrix.getDouble(row, column))
                .toArray());
    return new MatlabValue.Matrix(rows, new int[rows.length]);
  }
}
