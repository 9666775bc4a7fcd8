package io.arenasim.host.record;

import io.arenasim.host.EncodedWords;
import io.arenasim.host.NativeTool;
import io.arenasim.host.Subprocess;
import io.arenasim.io.BadInputException;
import io.arenasim.io.ScratchFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Runs a command with the recorder preloaded. */
public final class Recorder {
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
    words.add(EncodedWords.of(preloaded.toString()));
    words.add(EncodedWords.of(file.toAbsolutePath().toString()));
    words.addAll(EncodedWords.ofCommand(command));
    return new ProcessBuilder(words);
  }
}
