package io.arenasim.cluster.launch;

import io.arenasim.cluster.net.Endpoint;
import io.arenasim.cluster.net.Waiting;
import io.arenasim.io.FailureException;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;

/**
 * Node processes on this machine, started from this JVM's class path. Each ends when its standard
 * input does, so none outlives a launcher that is killed.
 */
public final class LocalNodes implements AutoCloseable {
  private static final Pattern INHERITED_OPTION =
      Pattern.compile(
          "-(D(?!com\\.sun\\.management)|Xm|Xss|Xshare|Xlog|XX:(?!Archive|Start)"
              + "|-enable-native-access|-sun-misc-unsafe).*");

  private final List<String> nodeCommand;
  private final int count;
  private final List<Process> processes = new CopyOnWriteArrayList<>();

  /** Nodes to start later, with {@code nodeCommand}: the main class and its first arguments. */
  public LocalNodes(List<String> nodeCommand, int count) {
    this.nodeCommand = nodeCommand;
    this.count = count;
  }

  /** Starts the nodes, and returns once each has either offered its lanes or ended. */
  void start(Endpoint seed, Path scratch, LaneDirectory directory) {
    try {
      for (int node = 0; node < count; node++) {
        processes.add(
            new ProcessBuilder(command(seed, scratch.resolve("node-" + node)))
                .redirectOutput(Redirect.DISCARD)
                .redirectError(Redirect.appendTo(scratch.resolve("errors").toFile()))
                .start());
      }
      Waiting.until(
          () -> directory.nodes().size() >= alive(), Duration.ofSeconds(60L + 5L * count));
      if (directory.lanes().isEmpty()) {
        String said = Files.readString(scratch.resolve("errors")).lines().findFirst().orElse("");
        throw new FailureException("no local node started" + (said.isEmpty() ? "" : ": " + said));
      }
    } catch (IOException e) {
      throw new FailureException("cannot start a local node: " + e.getMessage(), e);
    }
  }

  /** Kills the nodes, which ends even a frozen one, and waits until they are gone. */
  @Override
  public void close() {
    processes.forEach(Process::destroyForcibly);
    processes.forEach(process -> process.onExit().join());
  }

  private long alive() {
    return processes.stream().filter(Process::isAlive).count();
  }

  private List<String> command(Endpoint seed, Path work) {
    List<String> words = new ArrayList<>();
    words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(INHERITED_OPTION.asMatchPredicate())
        .forEach(words::add);
    words.addAll(List.of("-cp", System.getProperty("java.class.path")));
    words.addAll(nodeCommand);
    words.addAll(List.of("--port=0", "--join=" + seed, "--work-dir=" + work, "--attached"));
    return words;
  }
}
