package io.arenasim.cluster.net;

import akka.coordination.lease.LeaseSettings;
import akka.coordination.lease.javadsl.Lease;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/**
 * A lease that everyone gets, so that Akka's split-brain resolver lets each side of a split remove
 * the other and go on.
 *
 * <p>Keeping only the majority would shut down the survivors of a small cluster, and protect
 * nothing: runs are deterministic, and only their launcher records a result.
 */
public final class OpenLease extends Lease {
  private final LeaseSettings settings;

  public OpenLease(LeaseSettings settings) {
    this.settings = settings;
  }

  @Override
  public LeaseSettings getSettings() {
    return settings;
  }

  @Override
  public CompletionStage<Boolean> acquire() {
    return CompletableFuture.completedFuture(true);
  }

  @Override
  public CompletionStage<Boolean> acquire(Consumer<Optional<Throwable>> onLost) {
    return acquire();
  }

  @Override
  public CompletionStage<Boolean> release() {
    return CompletableFuture.completedFuture(true);
  }

  @Override
  public boolean checkLease() {
    return true;
  }
}
