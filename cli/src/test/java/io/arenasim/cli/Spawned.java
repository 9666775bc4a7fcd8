package io.arenasim.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.cluster.net.Waiting;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A real arenasim process on this JVM's class path, with its output in a file. */
public final class Spawned implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(120);
  private static final Pattern READY = Pattern.compile("node (\\S+) is ready");

  private final Process process;
  private final Path log;

  /** Any process, such as one from an {@link Installation}. */
  public Spawned(Path folder, ProcessBuilder command) throws IOException {
    log = Files.createTempFile(folder, "process", ".log");
    process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  private Spawned(Path folder, List<String> javaOptions, Stream<Object> arguments)
      throws IOException {
    this(folder, javaCommand(folder, javaOptions, arguments));
  }

  private static ProcessBuilder javaCommand(
      Path folder, List<String> javaOptions, Stream<Object> arguments) {
    List<String> words = new ArrayList<>();
    words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    words.add("-XX:+UseSerialGC");
    words.addAll(javaOptionsFor(folder));
    words.addAll(javaOptions);
    words.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    arguments.map(String::valueOf).forEach(words::add);
    return new ProcessBuilder(words);
  }

  /** For a JVM that starts cheaply, and waits for other members as long as a loaded host needs. */
  static List<String> javaOptionsFor(Path folder) {
    return List.of(
        "-XX:TieredStopAtLevel=1",
        "-Xmx512m",
        "-Djava.io.tmpdir=" + folder,
        "-Darenasim.cluster.node-patience=" + PATIENCE.toSeconds() + "s",
        "-Darenasim.cluster.join-patience=" + PATIENCE.toSeconds() + "s");
  }

  public static Spawned command(Path folder, Object... arguments) throws IOException {
    return new Spawned(folder, List.of(), Stream.of(arguments));
  }

  /** A one-lane node on a free loopback port, which ends with this JVM at the latest. */
  public static Spawned node(Path folder, Object... options) throws IOException {
    return node(folder, List.of(), options);
  }

  public static Spawned node(Path folder, List<String> javaOptions, Object... options)
      throws IOException {
    Stream<Object> usual = Stream.of("node", "--port=0", "--lanes=1", "--attached");
    return new Spawned(folder, javaOptions, Stream.concat(usual, Stream.of(options)));
  }

  /** A new node at the address that another had. */
  public static Spawned successorOf(Spawned node, Path folder) throws IOException {
    return command(folder, "node", "--port=" + node.address().split(":")[1], "--attached");
  }

  public static void await(String what, BooleanSupplier condition) {
    assertThat(comes(condition)).as("waiting for %s", what).isTrue();
  }

  /** Waits in short spells, so that a time in which the whole machine stood still counts as one. */
  private static boolean comes(BooleanSupplier condition) {
    return LongStream.range(0, PATIENCE.toSeconds())
        .anyMatch(spell -> Waiting.until(condition, Duration.ofSeconds(1)));
  }

  /** The text of a file that another process may not have written yet. */
  public static String textOf(Path file) {
    try {
      return Files.exists(file) ? Files.readString(file) : "";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The node's address, once it is ready. */
  public String address() {
    await("a node to start", () -> timesReady() > 0 || !process.isAlive());
    Matcher ready = READY.matcher(output());
    assertThat(ready.find()).as(output()).isTrue();
    return ready.group(1);
  }

  /** Waits until the process has printed {@code text}, and fails if it ends first. */
  public void awaitOutput(String text) {
    awaitWhileAlive("'" + text + "'", () -> output().contains(text));
  }

  /** Fails, with what the process printed, if it ends or patience does before the condition. */
  public void awaitWhileAlive(String what, BooleanSupplier condition) {
    comes(() -> !process.isAlive() || condition.getAsBoolean());
    assertThat(condition.getAsBoolean()).as("waiting for %s after:%n%s", what, output()).isTrue();
  }

  /** What the process printed, once it has ended with this status. */
  public String outputAfterExit(int status) {
    assertThat(exitStatus()).as(output()).isEqualTo(status);
    return output();
  }

  public OutputStream input() {
    return process.getOutputStream();
  }

  public long pid() {
    return process.pid();
  }

  public long timesReady() {
    return READY.matcher(output()).results().count();
  }

  public String output() {
    return textOf(log);
  }

  public List<ProcessHandle> children() {
    return process.children().toList();
  }

  boolean isAlive() {
    return process.isAlive();
  }

  public void signal(String name) throws IOException {
    Process kill = new ProcessBuilder("bash", "-c", "kill -" + name + " " + process.pid()).start();
    assertThat(kill.onExit().join().exitValue()).isZero();
  }

  public int exitStatus() {
    await("a command to end", () -> !process.isAlive());
    return process.exitValue();
  }

  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }
}
