package io.gridloop.console;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Builds one self-contained HTML page: a verdict, then tables and charts. All text is escaped. */
public final class Report {
  /** More sections with charts than this make a report too large to open. */
  public static final int MAX_CHARTED_SECTIONS = 40;

  private static final int MAX_ROWS = 300;

  private final StringBuilder body = new StringBuilder();
  private final ArrayNode charts = Json.MAPPER.createArrayNode();

  public Report heading(String text) {
    body.append("<h2>").append(escape(text)).append("</h2>\n");
    return this;
  }

  public Report paragraph(String text) {
    body.append("<p>").append(escape(text)).append("</p>\n");
    return this;
  }

  /** Of a long table, only the first rows are shown. */
  public Report table(List<String> header, List<List<String>> rows) {
    IntFunction<String> align =
        column ->
            rows.stream().allMatch(row -> row.get(column).matches("[-+0-9.]*"))
                ? " class=\"number\""
                : "";
    List<String> classes = IntStream.range(0, header.size()).mapToObj(align).toList();
    body.append("<div class=\"scroll\"><table>\n");
    row("th", header, classes);
    rows.stream().limit(MAX_ROWS).forEach(cells -> row("td", cells, classes));
    body.append("</table></div>\n");
    return rows.size() > MAX_ROWS
        ? paragraph("The other " + (rows.size() - MAX_ROWS) + " rows are in the CSV file.")
        : this;
  }

  private void row(String tag, List<String> cells, List<String> classes) {
    body.append("<tr>");
    for (int i = 0; i < cells.size(); i++) {
      body.append('<')
          .append(tag)
          .append(classes.get(i))
          .append('>')
          .append(escape(cells.get(i)))
          .append("</")
          .append(tag)
          .append('>');
    }
    body.append("</tr>\n");
  }

  public Report charts(List<Chart> group) {
    ArrayNode json = charts.addArray();
    group.forEach(chart -> json.add(chart.toJson()));
    body.append("<div class=\"charts\"></div>\n");
    return this;
  }

  /** Adds another report's sections after this one's. */
  public Report append(Report other) {
    body.append(other.body);
    charts.addAll(other.charts);
    return this;
  }

  /**
   * The page.
   *
   * @param sound whether the verdict is good news
   */
  public String toHtml(String title, boolean sound, String verdict) {
    return """
    <!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
    <link rel="icon" href="data:,">
    <title>%1$s</title>
    <style>%2$s</style>
    </head>
    <body class="report">
    <header><span class="brand">Gridloop</span><h1>%1$s</h1></header>
    <main>
    <p class="verdict %3$s">%4$s</p>
    %5$s</main>
    <script type="application/json" id="chart-data">%6$s</script>
    <script>%7$s</script>
    </body>
    </html>
    """
        .formatted(
            escape(title),
            assets("uplot.css", "style.css"),
            sound ? "sound" : "alarm",
            (sound ? "✓ " : "▲ ") + escape(verdict),
            body,
            charts.toString().replace("<", "\\u003c"),
            assets("uplot.js", "dom.js", "charts.js", "report.js"));
  }

  private static String assets(String... names) {
    return Arrays.stream(names)
        .map(name -> Assets.find(name).orElseThrow())
        .collect(Collectors.joining("\n"));
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
