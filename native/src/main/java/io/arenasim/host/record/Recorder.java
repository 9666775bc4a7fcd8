package io.arenasim.host.record;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.arenasim.host.NativeTool;
import io.arenasim.host.Subprocess;
import io.arenasim.io.BadInputException;
import io.arenasim.io.ScratchFolder;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Runs a command with the recorder preloaded. */
public final class Recorder {
  private static final Charset NATIVE =
      Charset.forName(System.getProperty("native.encoding", "UTF-8"));

  private final List<String> command;
  private final Path library;
  private final Path launcher;

  /** Refuses a command that cannot be recorded, and builds the recorder. Nothing is run yet. */
  public Recorder(List<String> command) {
    String name = command.get(0);
    Path program =
        Subprocess.find(name)
            .orElseThrow(
                () -> new BadInputException(name + ": no such command, or not executable"));
    Optional<String> obstacle = ElfFile.obstacle(program);
    if (obstacle.isPresent()) {
      throw new BadInputException(name + " " + obstacle.get());
    }
    this.command = command;
    this.library = NativeTool.sharedLibrary(Recorder.class, "/recorder/recorder.c");
    this.launcher = NativeTool.executable(Recorder.class, "/launcher/launcher.c");
  }

  /**
   * Runs the command to its end on this process's standard streams, recording to {@code file},
   * which must not exist. Returns its exit status: 128 + N if signal N ended it.
   */
  public int run(Path file) throws IOException, InterruptedException {
    try (ScratchFolder scratch = ScratchFolder.create();
        SignalRelay signals = new SignalRelay()) {
      // LD_PRELOAD has no way to quote a space or a colon.
      boolean isPlain = library.toString().matches("[^ :]*");
      Path preloaded = isPlain ? library : Files.copy(library, scratch.resolve("recorder.so"));
      Process process = launch(preloaded, file).inheritIO().start();
      signals.relayTo(process);
      return process.waitFor();
    }
  }

  private ProcessBuilder launch(Path preloaded, Path file) throws IOException {
    List<String> words = new ArrayList<>(List.of(launcher.toString()));
    words.add(URLEncoder.encode(preloaded.toString(), NATIVE));
    words.add(URLEncoder.encode(file.toAbsolutePath().toString(), NATIVE));
    words.addAll(encodedCommand());
    return new ProcessBuilder(words);
  }

  /** Bytes that the locale could not decode are still whole at the end of our own command line. */
  private List<String> encodedCommand() throws IOException {
    if (command.stream().noneMatch(word -> word.contains("\ufffd"))) {
      return command.stream().map(word -> URLEncoder.encode(word, NATIVE)).toList();
    }
    String[] own = Files.readString(Path.of("/proc/self/cmdline"), ISO_8859_1).split("\0", -1);
    return Arrays.stream(own, own.length - 1 - command.size(), own.length - 1)
        .map(word -> URLEncoder.encode(word, ISO_8859_1))
        .toList();
  }
}
