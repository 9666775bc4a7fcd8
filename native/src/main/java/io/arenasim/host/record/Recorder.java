package io.arenasim.host.record;

import io.arenasim.host.EncodedWords;
import io.arenasim.host.JoinedSource;
import io.arenasim.host.NativeTool;
import io.arenasim.host.Subprocess;
import io.arenasim.io.BadInputException;
import io.arenasim.io.ExecutableFolders;
import io.arenasim.io.ScratchFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntConsumer;

/** Runs a command with the recorder preloaded. */
public final class Recorder {
  /**
   * How the command ended.
   *
   * @param status 128 + N if signal N ended it
   * @param running the processes that it left behind, whose files are still being written
   */
  public record Ending(int status, Set<Integer> running) {}

  static final String LIBRARY_SOURCE = "/recorder/recorder.c";

  private final List<String> command;
  private final Path library;
  private final Path launcher;
  private final Path watcher;
  private boolean keepsStacks;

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
    this.library = NativeTool.sharedLibrary(Recorder.class, LIBRARY_SOURCE);
    this.launcher = NativeTool.executable(Recorder.class, "/launcher/launcher.c");
    this.watcher = NativeTool.executable(Recorder.class, "/watcher/watcher.c");
  }

  /** Makes the recording keep the call stack of each allocation. */
  public void keepStacks() {
    keepsStacks = true;
  }

  /** The recorder as one C file, which builds and records on a host without Java. */
  public static String source() {
    return JoinedSource.of(Recorder.class, LIBRARY_SOURCE);
  }

  /**
   * Runs the command to its end on this process's standard streams, recording to {@code file},
   * which must not exist. {@code onStop} gets the cause if a limit ends the recording before that.
   */
  public Ending run(Path file, RecordingLimits limits, IntConsumer onStop)
      throws IOException, InterruptedException {
    try (ScratchFolder scratch = ExecutableFolders.scratch();
        SignalRelay signals = new SignalRelay();
        WatcherProcess watching = new WatcherProcess(watcher, file, onStop)) {
      ProcessBuilder launch = launch(PreloadPath.of(library, scratch), file);
      launch.environment().put("ARENASIM_WATCHER", watching.name());
      launch
          .environment()
          .compute("ARENASIM_RECORD_STACKS", (name, outer) -> keepsStacks ? "1" : null);
      limits.applyTo(launch.environment());
      Process process = launch.inheritIO().start();
      signals.relayTo(process);
      return new Ending(process.waitFor(), watching.settle());
    }
  }

  private ProcessBuilder launch(Path preloaded, Path file) throws IOException {
    List<String> words = new ArrayList<>(List.of(launcher.toString()));
    words.add(EncodedWords.of(preloaded.toString()));
    words.add(EncodedWords.of(file.toAbsolutePath().toString()));
    words.addAll(EncodedWords.ofCommand(command));
    return new ProcessBuilder(words);
  }
}
