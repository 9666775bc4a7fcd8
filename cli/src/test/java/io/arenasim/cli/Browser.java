package io.arenasim.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A page as headless Chromium has it once its scripts have run.
 *
 * @param dom the page's main element
 * @param console every message; the page's security policy turns any request into one
 */
public record Browser(String dom, List<String> console) {
  private static final int PATIENCE_SECONDS = 180;

  /** Runs {@code script} after the page's own, as a user's clicks would be. */
  public static Browser open(Path page, String script) throws IOException, InterruptedException {
    Optional<Path> chromium = chromium();
    HostTools.need(chromium.isPresent(), "chromium");
    Path scratch = Files.createTempDirectory(page.getParent(), "browser");
    Path copy = scratch.resolve("page.html");
    Files.writeString(copy, Files.readString(page) + "<script>" + script + "</script>");
    List<String> command = new ArrayList<>(List.of(chromium.orElseThrow().toString()));
    command.addAll(
        List.of(
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--user-data-dir=" + scratch.resolve("profile"),
            "--enable-logging=stderr",
            "--window-size=1366,768",
            "--dump-dom"));
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    command.add(copy.toUri().toString());
    Path out = scratch.resolve("out");
    Path log = scratch.resolve("log");
    Process browser =
        new ProcessBuilder(command)
            .redirectOutput(out.toFile())
            .redirectError(log.toFile())
            .start();
    try {
      assertThat(browser.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)).isTrue();
    } finally {
      browser.destroyForcibly();
    }
    String dom = Files.readString(out);
    assertThat(dom).as(Files.readString(log)).contains("</main>");
    return new Browser(
        dom.substring(dom.indexOf("<main>"), dom.indexOf("</main>")).replace("&nbsp;", " "),
        Files.readAllLines(log).stream().filter(line -> line.contains("CONSOLE")).toList());
  }

  /** The page's words, without its markup. */
  public String text() {
    return dom.replaceAll("</?span>", "").replaceAll("<[^>]*>", "\n");
  }

  /** The charts that hold a shape in one of the data's colours, by their descriptions. */
  public List<String> drawnCharts() {
    return Pattern.compile("role=\"img\" aria-label=\"([^\"]*)\"(.*?)</svg>", Pattern.DOTALL)
        .matcher(dom)
        .results()
        .filter(chart -> Pattern.compile("#0072b2|#e69f00|rgb\\(").matcher(chart.group(2)).find())
        .map(chart -> chart.group(1))
        .toList();
  }

  private static Optional<Path> chromium() {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
        .map(folder -> Path.of(folder, "chromium"))
        .filter(Files::isExecutable)
        .findFirst();
  }
}
