package io.arenasim.cluster.node;

import io.arenasim.io.BadInputException;
import io.arenasim.io.NewFolders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.UUID;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;

/** The only place where a node reads or writes for a job. The node makes up every name in it. */
final class WorkFolder implements AutoCloseable {
  private final Path scratch;
  private final Path traces;

  private WorkFolder(Path scratch, Path traces) {
    this.scratch = scratch;
    this.traces = traces;
  }

  /** Traces in {@code root} stay after the node has ended. With no root, nothing does. */
  static WorkFolder open(@Nullable Path root) {
    try {
      Path scratch =
          root == null
              ? Files.createTempDirectory("arenasim-node-")
              : Files.createTempDirectory(NewFolders.create(root), "scratch-");
      Path traces = (root == null ? scratch : root).resolve("traces");
      return new WorkFolder(scratch, NewFolders.create(traces));
    } catch (IOException e) {
      throw BadInputException.of(Objects.toString(root, "the temporary folder"), e);
    }
  }

  Path traces() {
    return traces;
  }

  /** A new path in the folder. Nothing is created. */
  Path freshPath() {
    return scratch.resolve(UUID.randomUUID().toString());
  }

  static void discard(Path path) {
    FileUtils.deleteQuietly(path.toFile());
  }

  @Override
  public void close() {
    discard(scratch);
  }
}
