package io.arenasim.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The files in deploy that no test can run agree with the product, and with old hosts. */
class DeployFilesTest {
  private static final Path DEPLOY = Path.of("../deploy");

  /** Ubuntu 22.04 has systemd 249, and leaves out any setting with a specifier of a later one. */
  @Test
  void theUnitUsesOnlySpecifiersThatSystemd247Knows() throws IOException {
    assertThat(matchesIn("arenasim-node.service", "%(.)"))
        .isNotEmpty()
        .allMatch("abBCEfgGhHiIjJlLmnNopPsStTuUvVwW%"::contains);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"arenasim-node.service", "compose.yaml", "Dockerfile", "kubernetes/nodes.yaml"})
  void everyVariableThatIsSetIsOneThatNodeConfReads(String file) throws IOException {
    assertThat(matchesIn(file, "ARENASIM_(?!USER)(\\w+)"))
        .isNotEmpty()
        .isSubsetOf(matchesIn("node.conf", "\\?ARENASIM_(\\w+)"));
  }

  @Test
  void everyProbeAsksHealthzOnThePortThatTheNodeServes() throws IOException {
    String nodes = "kubernetes/nodes.yaml";
    assertThat(matchesIn(nodes, "Probe:\\s+(.*)"))
        .hasSize(3)
        .containsOnly("httpGet: {path: /healthz, port: metrics}");
    assertThat(matchesIn(nodes, "name: metrics\\s+containerPort: (\\d+)"))
        .isNotEmpty()
        .isEqualTo(matchesIn(nodes, "ARENASIM_METRICS_PORT\\s+value: \"(\\d+)"));
  }

  private static List<String> matchesIn(String file, String regex) throws IOException {
    Matcher matches = Pattern.compile(regex).matcher(Files.readString(DEPLOY.resolve(file)));
    return matches.results().map(match -> match.group(1)).toList();
  }
}
