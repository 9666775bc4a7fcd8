package io.arenasim.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files that a release wrote in format 1. They must open for ever, so never regenerate them. */
class StoredResultsTest {
  @TempDir Path folder;

  @Test
  void aResultFolderStillGivesItsReport() throws URISyntaxException {
    Path page = folder.resolve("page.html");
    assertThat(Invocation.of("report", stored(), "-o", page).err()).isEmpty();
    assertThat(page).content().contains("arena_max=1");
  }

  @Test
  void itsRunConfAndAMachineProfileStillRun() throws IOException, URISyntaxException {
    Invocation run =
        Invocation.of(
            "run",
            stored().resolve("run.conf"),
            "--machine",
            stored().resolve("machine.conf"),
            "--json",
            "--out",
            folder);
    assertThat(JSON.std.mapFrom(run.out()))
        .containsKeys(
            JSON.std
                .mapFrom(stored().resolve("summary.json").toFile())
                .keySet()
                .toArray(String[]::new))
        .containsEntry("calls", 2000)
        .containsEntry("arenas", 1);
  }

  private Path stored() throws URISyntaxException {
    return Path.of(getClass().getResource("format-1").toURI());
  }
}
