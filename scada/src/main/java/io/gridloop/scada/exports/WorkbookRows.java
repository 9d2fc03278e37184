package io.gridloop.scada.exports;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridloop.grid.InputException;
import io.gridloop.job.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.poi.openxml4j.exceptions.OpenXML4JException;
import org.apache.poi.openxml4j.opc.OPCPackage;
import org.apache.poi.openxml4j.opc.PackageAccess;
import org.apache.poi.openxml4j.opc.PackagePart;
import org.apache.poi.ss.usermodel.DataFormatter;
import org.apache.poi.ss.usermodel.DateUtil;
import org.apache.poi.ss.util.CellReference;
import org.apache.poi.util.XMLHelper;
import org.apache.poi.xssf.eventusermodel.ReadOnlySharedStringsTable;
import org.apache.poi.xssf.eventusermodel.XSSFReader;
import org.apache.poi.xssf.eventusermodel.XSSFSheetXMLHandler;
import org.apache.poi.xssf.model.StylesTable;
import org.apache.poi.xssf.usermodel.XSSFComment;
import org.apache.poi.xssf.usermodel.XSSFRelation;
import org.jspecify.annotations.Nullable;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.XMLReader;

/**
 * Streams the rows of every sheet of an {@code .xlsx} workbook. Only its distinct texts are held.
 */
final class WorkbookRows implements XSSFSheetXMLHandler.SheetContentsHandler {
  private static final int MAX_TEXT_MEBIBYTES = 128;
  private static final int MAX_COLUMNS = 16_384;

  /** Numbers as they are stored, not as they are shown, and dates as ISO 8601 without a zone. */
  private static final class Unformatted extends DataFormatter {
    private final boolean from1904;

    Unformatted(boolean from1904) {
      this.from1904 = from1904;
    }

    @Override
    public String formatRawCellContents(double value, int formatIndex, String format) {
      if (!DateUtil.isADateFormat(formatIndex, format) || !DateUtil.isValidExcelDate(value)) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
      }
      LocalDateTime time = DateUtil.getLocalDateTime(value, from1904).plusNanos(5_000_000);
      time =
          time.with(ChronoField.MILLI_OF_SECOND, time.get(ChronoField.MILLI_OF_SECOND) / 10 * 10L);
      return value < 1
          ? DateTimeFormatter.ISO_LOCAL_TIME.format(time)
          : value == Math.rint(value)
              ? time.toLocalDate().toString()
              : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
    }
  }

  private final ExportFile file;
  private final String unit;
  private final List<String> cells = new ArrayList<>();

  private WorkbookRows(ExportFile file, String sheet) {
    this.file = file;
    unit = "sheet '" + sheet + "', row";
  }

  static void read(Path path, ExportFile file) {
    try {
      OPCPackage workbook = OPCPackage.open(path.toFile(), PackageAccess.READ);
      try {
        read(workbook, path, file);
      } finally {
        workbook.revert();
      }
    } catch (InputException | Failure e) {
      throw e;
    } catch (IOException
        | OpenXML4JException
        | SAXException
        | ParserConfigurationException
        | RuntimeException e) {
      throw new InputException(
          path
              + (String.valueOf(e.getMessage()).contains("Zip bomb")
                  ? ": a part of it unpacks to over a hundred times its size"
                  : ": this zip file is no sound .xlsx workbook; unpack it, or save it again"));
    }
  }

  private static void read(OPCPackage workbook, Path path, ExportFile file)
      throws IOException, OpenXML4JException, SAXException, ParserConfigurationException {
    for (PackagePart part : workbook.getParts()) {
      if (!part.getContentType().equals(XSSFRelation.WORKSHEET.getContentType())
          && part.getContentType().endsWith("xml")
          && part.getSize() > MAX_TEXT_MEBIBYTES << 20) {
        throw new InputException(
            path
                + ": its texts are past the limit of "
                + MAX_TEXT_MEBIBYTES
                + " MiB; save it as CSV");
      }
    }
    XSSFReader reader = new XSSFReader(workbook);
    Unformatted formatter;
    try (InputStream settings = reader.getWorkbookData()) {
      formatter =
          new Unformatted(
              Pattern.compile("date1904=.(1|true)")
                  .matcher(new String(settings.readNBytes(1 << 16), UTF_8))
                  .find());
    }
    ReadOnlySharedStringsTable texts = new ReadOnlySharedStringsTable(workbook, false);
    StylesTable styles = reader.getStylesTable();
    for (XSSFReader.SheetIterator sheets = reader.getSheetIterator(); sheets.hasNext(); ) {
      try (InputStream sheet = sheets.next()) {
        file.beginTable();
        XMLReader parser = XMLHelper.newXMLReader();
        parser.setContentHandler(
            new XSSFSheetXMLHandler(
                styles, texts, new WorkbookRows(file, sheets.getSheetName()), formatter, false));
        parser.parse(new InputSource(sheet));
      }
    }
  }

  @Override
  public void startRow(int row) {
    cells.clear();
  }

  @Override
  public void cell(
      @Nullable String reference, @Nullable String text, @Nullable XSSFComment comment) {
    int column = reference == null ? cells.size() : new CellReference(reference).getCol();
    if (text != null && column >= cells.size() && column < MAX_COLUMNS) {
      cells.addAll(Collections.nCopies(column - cells.size(), ""));
      cells.add(text.replace('\u00A0', ' ').strip());
    }
  }

  @Override
  public void endRow(int row) {
    if (!file.isHopeless() && !cells.stream().allMatch(String::isEmpty)) {
      file.row(new Cells.Typed(cells, unit, row + 1L));
    }
  }
}
