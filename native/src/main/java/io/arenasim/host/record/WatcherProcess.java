package io.arenasim.host.record;

import io.arenasim.host.EncodedWords;
import io.arenasim.io.FailureException;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.IntConsumer;

/** The process that measures the recorded ones. It stays as long as they do, even if we leave. */
final class WatcherProcess implements AutoCloseable {
  private final String name = ProcessHandle.current().pid() + "-" + System.nanoTime();
  private final Set<Integer> running = new ConcurrentSkipListSet<>();
  private final Process process;
  private final Thread listener;

  /** Returns once it is ready. {@code onStop} gets the cause when a limit ends the recording. */
  WatcherProcess(Path executable, Path file, IntConsumer onStop) throws IOException {
    String path = EncodedWords.of(file.toAbsolutePath().toString());
    process =
        new ProcessBuilder(executable.toString(), name, path)
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    if (!"ready".equals(process.inputReader().readLine())) {
      throw new FailureException("the process that watches the program could not start");
    }
    listener = new Thread(() -> listen(onStop), "watcher");
    listener.setDaemon(true);
    listener.start();
  }

  /** By which the recorded processes find it. */
  String name() {
    return name;
  }

  /** Waits until the files are up to date, and returns the processes still being recorded. */
  Set<Integer> settle() throws IOException, InterruptedException {
    close();
    listener.join();
    return running;
  }

  @Override
  public void close() throws IOException {
    process.getOutputStream().close();
  }

  private void listen(IntConsumer onStop) {
    try (BufferedReader lines = process.inputReader()) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        int number = Integer.parseInt(line.substring(line.indexOf(' ') + 1));
        if (line.startsWith("running")) {
          running.add(number);
        } else {
          onStop.accept(number);
        }
      }
    } catch (IOException watcherHasGone) {
      // The files say how far each recording came.
    }
  }
}
