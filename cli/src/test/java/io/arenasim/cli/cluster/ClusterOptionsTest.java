package io.arenasim.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.cli.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every case here is refused before anything listens or connects. */
class ClusterOptionsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--join nowhere | --join: 'nowhere' is not HOST:PORT",
        "--join 127.0.0.1:70000 | --join: 70000 is out of range",
        "--lanes 0 | --lanes: 0 is out of range",
        "--local-nodes 0 | --local-nodes: 0 is out of range",
        "--local-nodes 2 --join 127.0.0.1:1 | without --join",
        "--local-nodes 1 --port -1 | --port: -1 is out of range",
        "--local-nodes 1 --tls missing | missing/ca.crt: no such file",
        "--local-nodes 1 --tls missing --insecure | exclude each other",
        "--insecure | need --join"
      })
  void contradictoryOrMalformedOptionsAreRefused(String options, String complaint) {
    Stream<Object> sweep = Stream.of("sweep", "churn", "--seeds=1", "--out", folder.resolve("out"));

    Invocation refused =
        Invocation.of(Stream.concat(sweep, Stream.of(options.split(" "))).toArray());

    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains(complaint).hasLineCount(1);
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "prot = 1 | node.conf: 1: unknown key 'prot'; did you mean 'port'?",
        "lanes = many | node.conf: 1: lanes has type STRING rather than NUMBER",
        "lanes = 0 | --lanes: 0 is out of range",
        "lanes = | node.conf:1: 'lanes' has no value",
        "metrics-port = 70000 | --metrics-port: 70000 is out of range",
        "join-patience = 600 | --join-patience: give at least a second",
        "metrics-port = \"\", metrics-host = localhost | --metrics-host needs --metrics-port",
        "format = 2 | format 2 needs a newer arenasim"
      })
  void aNodesConfigurationIsChecked(String line, String complaint) throws IOException {
    Path config = Files.writeString(folder.resolve("node.conf"), line);

    Invocation refused = Invocation.of("node", "--config", config);

    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains(complaint).hasLineCount(1);
  }
}
