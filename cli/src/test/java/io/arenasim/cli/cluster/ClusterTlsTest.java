package io.arenasim.cli.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import io.arenasim.cli.HostTools;
import io.arenasim.cli.Invocation;
import io.arenasim.cli.Spawned;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClusterTlsTest {
  private static final String JOIN_PATIENCE = "arenasim.cluster.join-patience";

  @TempDir static Path folder;
  private static Path ours;
  private static Path theirs;
  private static Spawned node;

  @BeforeAll
  static void startNode() throws IOException {
    ours = certificates("ours");
    theirs = certificates("theirs");
    node = Spawned.node(folder, "--tls", ours.resolve("node"));
    node.address();
  }

  @AfterAll
  static void stopNode() {
    if (node != null) {
      node.close();
    }
  }

  @Test
  void aLauncherWithACertificateOfTheSameAuthorityGetsItsWorkDone() {
    Invocation sweep = sweep("trusted", "--tls", ours.resolve("launcher"));

    assertThat(sweep.status()).as(sweep.err()).isZero();
    assertThat(folder.resolve("trusted/nodes.csv")).content().contains(node.address());
  }

  @Test
  void aLauncherWithoutTlsIsKeptOut() {
    assertKeptOut("plain", "does not need a certificate");
  }

  @Test
  void aLauncherThatTrustsTheNodeButHasAnotherAuthoritysCertificateIsKeptOut() throws IOException {
    // It trusts both authorities, so only the node's own check can stop it.
    Path both = theirs.resolve("launcher/ca.crt");
    Files.writeString(both, Files.readString(both) + Files.readString(ours.resolve("ca.crt")));

    assertKeptOut("foreign", "the same authority", "--tls", theirs.resolve("launcher"));
  }

  @Test
  void aKeyOfAnotherCertificateIsNamedBeforeAnythingStarts() throws IOException {
    Path mixed = Files.createDirectory(folder.resolve("mixed"));
    Files.copy(ours.resolve("node/ca.crt"), mixed.resolve("ca.crt"));
    Files.copy(ours.resolve("node/tls.crt"), mixed.resolve("tls.crt"));
    Files.copy(theirs.resolve("node/tls.key"), mixed.resolve("tls.key"));

    Invocation sweep = sweep("unstarted", "--tls", mixed);

    assertThat(sweep.status()).isEqualTo(2);
    assertThat(sweep.err()).contains("tls.key: not the key of tls.crt");
  }

  private static void assertKeptOut(String name, String hint, Object... options) {
    int joinsBefore = StringUtils.countMatches(node.output(), " joined");
    System.setProperty(JOIN_PATIENCE, "3s");
    ConfigFactory.invalidateCaches();
    try {
      Invocation sweep = sweep(name, options);

      assertThat(sweep.status()).isEqualTo(1);
      assertThat(sweep.err()).contains("cannot join " + node.address(), hint).hasLineCount(1);
      assertThat(folder.resolve(name)).doesNotExist();
      assertThat(StringUtils.countMatches(node.output(), " joined")).isEqualTo(joinsBefore);
    } finally {
      System.clearProperty(JOIN_PATIENCE);
      ConfigFactory.invalidateCaches();
    }
  }

  private static Invocation sweep(String name, Object... options) {
    Stream<Object> words =
        Stream.of(
            "sweep",
            "churn",
            "--calls=1000",
            "--seeds=2",
            "--join=" + node.address(),
            "--out",
            folder.resolve(name));
    return Invocation.of(Stream.concat(words, Stream.of(options)).toArray());
  }

  private static Path certificates(String name) throws IOException {
    Path made = folder.resolve(name);
    Process script =
        new ProcessBuilder("../deploy/make-certs", made.toString())
            .redirectErrorStream(true)
            .start();
    String said = new String(script.getInputStream().readAllBytes(), UTF_8);
    HostTools.need(!said.contains("no openssl"), "openssl");
    assertThat(script.onExit().join().exitValue()).as(said).isZero();
    return made;
  }
}
