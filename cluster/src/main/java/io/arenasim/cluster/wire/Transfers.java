package io.arenasim.cluster.wire;

import akka.actor.typed.ActorSystem;
import akka.stream.IOResult;
import akka.stream.SourceRef;
import akka.stream.javadsl.FileIO;
import akka.stream.javadsl.StreamRefs;
import akka.util.ByteString;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletionStage;

/** Moves files between members in pieces, over Akka's stream refs. */
public final class Transfers {
  /** How long a transfer may stand still before it counts as broken. */
  public static final Duration PATIENCE = Duration.ofSeconds(30);

  private static final int PIECE_BYTES = 64 * 1024;

  private Transfers() {}

  /** A stream of {@code file} that one other member may read, once. */
  public static SourceRef<ByteString> offer(ActorSystem<?> system, Path file) {
    return FileIO.fromPath(file, PIECE_BYTES).runWith(StreamRefs.sourceRef(), system);
  }

  /** Writes another member's offer into {@code file}. */
  public static CompletionStage<IOResult> accept(
      ActorSystem<?> system, SourceRef<ByteString> offer, Path file) {
    return offer.getSource().idleTimeout(PATIENCE).runWith(FileIO.toPath(file), system);
  }
}
