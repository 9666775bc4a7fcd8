package io.arenasim.cli.shell;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.experiments.run.LocalSystem;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;

class TerminalInputTest {
  @Test
  void completesCommandsLiveBlocksAndMalloptsNames() {
    Setup setup = Setup.of(Glibc.V2_36, 2, Tunables.DEFAULTS);
    try (LocalSystem local = LocalSystem.start();
        Shell shell = new Shell(local.system(), setup, null, new PrintWriter(new StringWriter()))) {
      List.of("malloc 8", "malloc 8", "malloc 8", "free 2").forEach(shell::execute);

      assertThat(TerminalInput.completions(shell, List.of())).contains("malloc", "bins", "why");
      assertThat(TerminalInput.completions(shell, List.of("free"))).containsOnly("1", "3");
      assertThat(TerminalInput.completions(shell, List.of("mallopt"))).contains("M_MXFAST");
      assertThat(TerminalInput.completions(shell, List.of("malloc"))).isEmpty();
    }
  }
}
