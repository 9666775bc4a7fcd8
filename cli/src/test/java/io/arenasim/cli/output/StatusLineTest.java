package io.arenasim.cli.output;

import static io.arenasim.cli.Spawned.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class StatusLineTest {
  private final ByteArrayOutputStream screen = new ByteArrayOutputStream();
  private final StatusLine line = new StatusLine(new PrintStream(screen));

  @AfterEach
  void hide() {
    line.hide();
  }

  @Test
  void itMakesWayForAMessageAndComesBack() throws IOException {
    line.show("searching");
    await("the line", () -> screen.toString().contains("searching ("));

    line.forMessages(screen).write("warning\n".getBytes(UTF_8));

    await("its return", () -> screen.toString().contains("\033[K\rwarning\n\033[Ksearching ("));
  }

  @Test
  void aResultErasesIt() throws IOException {
    line.show("searching");
    await("the line", () -> screen.toString().contains("searching ("));

    line.forResults(screen).write("result\n".getBytes(UTF_8));

    assertThat(screen.toString()).endsWith("\033[K\rresult\n");
  }

  @Test
  void itFitsOneRowAndCarriesNoControlCharacters() {
    line.show("a\nb" + "c".repeat(200));
    await("the line", () -> screen.toString().endsWith("\r"));

    assertThat(screen.toString().split("\r")[0].replace("\033[K", ""))
        .startsWith("a?b")
        .hasSize(79);
  }
}
