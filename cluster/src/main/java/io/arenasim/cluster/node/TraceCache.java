package io.arenasim.cluster.node;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.AskPattern;
import io.arenasim.cluster.net.Waiting;
import io.arenasim.cluster.watch.NodeLog;
import io.arenasim.cluster.wire.Message.FetchTrace;
import io.arenasim.cluster.wire.Message.Order;
import io.arenasim.cluster.wire.Message.TracePieces;
import io.arenasim.cluster.wire.Transfers;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.experiments.sweep.ContentHash;
import io.arenasim.io.BadInputException;
import io.arenasim.io.DraftFile;
import io.arenasim.io.FailureException;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** The traces that a node has received, each stored once under the hash of its content. */
final class TraceCache {
  private static final Pattern SHA_256 = Pattern.compile("[0-9a-f]{64}");
  private static final Duration KEPT_UNUSED = Duration.ofDays(7);

  private final WorkFolder work;
  private final NodeLog log;
  private final Map<String, Object> locks = new ConcurrentHashMap<>();

  TraceCache(WorkFolder work, NodeLog log) {
    this.work = work;
    this.log = log;
  }

  /** The experiment of {@code order}, once its trace, if any, is here. */
  Experiment experimentOf(Order order, ActorSystem<?> system) {
    String hash = order.traceHash();
    return Experiment.fromRunConf(
        order.runConf(), hash == null ? null : obtain(hash, order.traces(), system));
  }

  private Path obtain(String hash, ActorRef<FetchTrace> source, ActorSystem<?> system) {
    if (!SHA_256.matcher(hash).matches()) {
      throw new BadInputException(BadInputException.quote(hash) + " is not the hash of a trace");
    }
    Path trace = work.traces().resolve(hash);
    // Lanes that need the same trace wait for the first one's transfer.
    synchronized (locks.computeIfAbsent(hash, key -> new Object())) {
      try {
        if (Files.notExists(trace)) {
          dropUnused();
          fetch(hash, source, system);
        }
        return Files.setLastModifiedTime(trace, FileTime.from(Instant.now()));
      } catch (IOException e) {
        throw new FailureException("cannot fetch the trace: " + e.getMessage(), e);
      }
    }
  }

  private void fetch(String hash, ActorRef<FetchTrace> source, ActorSystem<?> system)
      throws IOException {
    Path partial = work.freshPath();
    try {
      TracePieces offer =
          Waiting.result(
              AskPattern.<FetchTrace, TracePieces>ask(
                  source,
                  replyTo -> new FetchTrace(hash, replyTo),
                  Transfers.PATIENCE,
                  system.scheduler()));
      long bytes = Waiting.result(Transfers.accept(system, offer.pieces(), partial)).getCount();
      if (!ContentHash.of(partial).equals(hash)) {
        throw new IOException("it has changed since the command began");
      }
      DraftFile.publish(partial, work.traces().resolve(hash));
      log.receivedTrace(hash, bytes);
    } finally {
      WorkFolder.discard(partial);
    }
  }

  private void dropUnused() throws IOException {
    Instant oldest = Instant.now().minus(KEPT_UNUSED);
    try (DirectoryStream<Path> traces = Files.newDirectoryStream(work.traces())) {
      for (Path trace : traces) {
        if (SHA_256.matcher(trace.getFileName().toString()).matches()
            && Files.getLastModifiedTime(trace).toInstant().isBefore(oldest)) {
          Files.deleteIfExists(trace);
        }
      }
    }
  }
}
