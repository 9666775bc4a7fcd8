package io.arenasim.experiments.results;

import io.arenasim.experiments.json.Stored;
import io.arenasim.experiments.sampling.Snapshot;

/** A {@link Snapshot} as result files hold it. */
public record ProcessState(
    @Stored.As("t_ns") @Stored.Count long atNs,
    long calls,
    long arenas,
    long liveBytes,
    @Stored.Count long rssBytes,
    @Stored.Inline("rss_") RssParts parts,
    @Stored.Added long notMallocBytes,
    @Stored.Count long mmapThresholdBytes,
    long systemCalls,
    long pageFaults) {

  public static ProcessState of(Snapshot snapshot) {
    long thresholdBytes = snapshot.census().parameters().mmapThresholdBytes();
    return new ProcessState(
        snapshot.atNs(),
        snapshot.calls(),
        snapshot.census().arenas(),
        snapshot.liveBytes(),
        snapshot.rssBytes(),
        RssParts.of(snapshot.split()),
        snapshot.usage().process().outsideBytes(),
        thresholdBytes < 0 ? Long.MAX_VALUE : thresholdBytes,
        snapshot.systemCalls(),
        snapshot.usage().pageFaults());
  }
}
