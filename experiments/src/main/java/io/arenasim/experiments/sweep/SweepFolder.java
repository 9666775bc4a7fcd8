package io.arenasim.experiments.sweep;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.arenasim.experiments.results.ResultFolder;
import io.arenasim.io.BadInputException;
import io.arenasim.io.DraftFile;
import io.arenasim.io.ExitCleanup;
import io.arenasim.io.FailureException;
import io.arenasim.io.NewFolders;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;

/**
 * A sweep's output folder. A run is written aside and then renamed into {@code runs}, so whatever
 * stands there is whole, however the sweep was stopped.
 */
final class SweepFolder implements Closeable {
  static final String RESULTS = "results.csv";
  private static final String MANIFEST = "sweep.json";
  private static final String NODES = "nodes.csv";
  private static final String RUNS = "runs";
  private static final String PARTIAL = ".partial";
  private static final String LOCK = ".lock";
  private static final List<String> OURS =
      List.of(RESULTS, NODES, ResultFolder.METRICS, "report.html", RUNS, MANIFEST);
  private static final JsonFactory JSON_FACTORY = new JsonFactory();

  private final Path root;
  private final boolean isNew;
  private final FileChannel lock;
  private @Nullable ExitCleanup release;
  private boolean isReleased;

  private SweepFolder(Path root) throws IOException {
    this.root = root;
    this.isNew = Files.notExists(root);
    Path lockFile = NewFolders.create(root).resolve(LOCK);
    this.lock = FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
  }

  /** Refuses a folder whose results this sweep would overwrite. Changes nothing. */
  static void requireUsable(Path root, Manifest manifest) {
    conflictIn(root, manifest)
        .ifPresent(
            held -> {
              throw new BadInputException(
                  root + " holds " + held + "; choose another --out, or replace it with --force");
            });
  }

  /** Takes the folder for this sweep alone; {@code isForced} replaces the results that it holds. */
  static SweepFolder open(Path root, Manifest manifest, boolean isForced) throws IOException {
    SweepFolder folder = new SweepFolder(root);
    try {
      folder.lock();
      if (isForced) {
        folder.clear();
      }
      requireUsable(root, manifest);
      FileUtils.deleteDirectory(root.resolve(PARTIAL).toFile());
      Files.createDirectory(root.resolve(PARTIAL));
      folder.write(MANIFEST, manifest.toJson());
      NewFolders.create(root.resolve(RUNS));
      folder.release = ExitCleanup.of(folder::release);
      return folder;
    } catch (IOException | RuntimeException e) {
      folder.lock.close();
      throw e;
    }
  }

  /** Where {@code run} is written while it is under way. */
  Path partialOf(int run) {
    return root.resolve(PARTIAL).resolve(nameOf(run));
  }

  /** Where {@code run} stands once it is whole. */
  Path folderOf(int run) {
    return root.resolve(RUNS).resolve(nameOf(run));
  }

  Path resolve(String name) {
    return root.resolve(name);
  }

  /** Whether the sweep has given the folder up, after which nothing more may be written. */
  synchronized boolean isReleased() {
    return isReleased;
  }

  /** Makes a finished run count, and notes who ran it. */
  synchronized void commit(int run, JobOutcome outcome) throws IOException {
    if (isReleased) {
      throw new FailureException("interrupted");
    }
    Path target = folderOf(run);
    FileUtils.deleteDirectory(target.toFile());
    DraftFile.publish(partialOf(run), target);
    Path nodes = root.resolve(NODES);
    String header = Files.exists(nodes) ? "" : "run,node,wall_ns\n";
    String line = Spreadsheet.line(List.of(nameOf(run), outcome.node(), "" + outcome.wallNs()));
    Files.writeString(nodes, header + line, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
  }

  /** A finished run's summary, each value as it is spelled there; empty if missing or damaged. */
  Optional<Map<String, String>> summaryOf(int run) {
    Path file = folderOf(run).resolve(ResultFolder.SUMMARY);
    Map<String, String> summary = new LinkedHashMap<>();
    try (JsonParser json = JSON_FACTORY.createParser(file.toFile())) {
      json.nextToken();
      for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
        summary.put(key.intern(), json.nextToken() == JsonToken.VALUE_NULL ? "" : json.getText());
      }
      return summary.containsKey("digest") ? Optional.of(summary) : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** Replaces a file at a stroke. */
  void write(String name, String text) throws IOException {
    DraftFile.write(root.resolve(name), text);
  }

  /** Removes what a sweep writes, and no other file. */
  void clear() throws IOException {
    for (String name : OURS) {
      if (Files.exists(root.resolve(name))) {
        FileUtils.forceDelete(root.resolve(name).toFile());
      }
    }
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      requireNonNull(release).close();
    }
  }

  private synchronized void release() {
    isReleased = true;
    FileUtils.deleteQuietly(root.resolve(PARTIAL).toFile());
    FileUtils.deleteQuietly(root.resolve(LOCK).toFile());
    if (isNew) {
      // Only an empty folder can be deleted.
      root.toFile().delete();
    }
  }

  /** The run's row in results.csv, counting from 1. */
  static String nameOf(int run) {
    return String.format(Locale.ROOT, "%04d", run + 1);
  }

  private static Optional<String> conflictIn(Path root, Manifest manifest) {
    if (Files.exists(root) && !Files.isDirectory(root)) {
      throw new BadInputException(root + ": not a folder");
    }
    if (Files.exists(root.resolve(MANIFEST))) {
      return manifest.conflictWith(root.resolve(MANIFEST));
    }
    return OURS.stream()
        .filter(name -> Files.exists(root.resolve(name)))
        .findFirst()
        .map(name -> "'" + name + "' from something else");
  }

  private void lock() throws IOException {
    boolean isTaken;
    try {
      isTaken = lock.tryLock() == null;
    } catch (OverlappingFileLockException e) {
      isTaken = true;
    }
    if (isTaken) {
      throw new BadInputException(root + ": another sweep is running in this folder");
    }
  }
}
