package io.arenasim.experiments.sites;

import io.arenasim.experiments.json.Stored;

/**
 * What is known of one site. What it holds and pins is of one moment; the rest is of the whole run.
 *
 * @param calls those that returned a block
 * @param minBytes the smallest request; with {@code maxBytes}, zero if there was none
 * @param pinnedAloneBytes what would go back if this site's blocks moved and no other's
 */
public record SiteFigures(
    @Stored.Count long calls,
    @Stored.Count long minBytes,
    @Stored.Count long maxBytes,
    @Stored.Count long liveBlocks,
    @Stored.Count long liveBytes,
    @Stored.Count long pinnedBytes,
    @Stored.Count long pinnedAloneBytes,
    @Stored.Count long neverFreedBytes,
    @Stored.Count long lockWaitNs) {

  static final SiteFigures ZERO = new SiteFigures(0, 0, 0, 0, 0, 0, 0, 0, 0);

  SiteFigures plus(SiteFigures other) {
    return new SiteFigures(
        calls + other.calls,
        calls == 0 || other.calls == 0
            ? minBytes + other.minBytes
            : Math.min(minBytes, other.minBytes),
        Math.max(maxBytes, other.maxBytes),
        liveBlocks + other.liveBlocks,
        liveBytes + other.liveBytes,
        pinnedBytes + other.pinnedBytes,
        pinnedAloneBytes + other.pinnedAloneBytes,
        neverFreedBytes + other.neverFreedBytes,
        lockWaitNs + other.lockWaitNs);
  }
}
