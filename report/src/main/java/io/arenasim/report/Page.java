package io.arenasim.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.arenasim.experiments.json.JsonText;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;

/** Joins the markup, the charting library, the data and the scripts into one file. */
final class Page {
  /** What stands above everything else. */
  public record Warnings(List<String> warnings) {}

  private static final String MARK = "<meta name=\"generator\" content=\"arenasim\">";
  private static final int MARK_WITHIN_BYTES = 512;

  /** They share one scope, and main.js starts them. */
  private static final List<String> SCRIPTS =
      List.of(
          "units",
          "dom",
          "table",
          "charts",
          "memory",
          "arenas",
          "locks",
          "heaps",
          "calls",
          "sites",
          "run",
          "comparison",
          "front",
          "sweep-charts",
          "sweep-findings",
          "sweep",
          "tune",
          "main");

  private Page() {}

  static void write(Record data, List<String> warnings, OutputStream out) throws IOException {
    copy("head.html", out);
    print("<style>\n", out);
    copy("report.css", out);
    print("</style>\n", out);
    embed("data", data, out);
    embed("preface", new Warnings(warnings), out);
    print("<script>", out);
    copy("/META-INF/resources/webjars/echarts/" + libraryVersion() + "/dist/echarts.min.js", out);
    print("\n</script>\n<script>\n'use strict';\n", out);
    for (String script : SCRIPTS) {
      copy(script + ".js", out);
    }
    print("</script>\n</body>\n</html>\n", out);
  }

  static boolean isPage(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(MARK_WITHIN_BYTES), UTF_8).contains(MARK);
    }
  }

  private static void embed(String id, Record data, OutputStream out) throws IOException {
    print("<script type=\"application/json\" id=\"" + id + "\">", out);
    // With no '<' in it, nothing in the data can end its element.
    print(JsonText.compact(data).replace("<", "\\u003c"), out);
    print("</script>\n", out);
  }

  private static String libraryVersion() throws IOException {
    try (InputStream in = open("/META-INF/maven/org.webjars.npm/echarts/pom.properties")) {
      Properties properties = new Properties();
      properties.load(in);
      return properties.getProperty("version");
    }
  }

  private static void copy(String resource, OutputStream out) throws IOException {
    try (InputStream in = open(resource)) {
      in.transferTo(out);
    }
  }

  private static InputStream open(String resource) {
    return requireNonNull(Page.class.getResourceAsStream(resource), resource);
  }

  private static void print(String text, OutputStream out) throws IOException {
    out.write(text.getBytes(UTF_8));
  }
}
