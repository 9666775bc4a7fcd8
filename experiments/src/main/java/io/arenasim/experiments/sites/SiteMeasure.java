package io.arenasim.experiments.sites;

import java.util.Locale;

/** A figure by which sites can be ranked. */
public enum SiteMeasure {
  PINNED,
  LIVE,
  NEVER_FREED,
  CALLS,
  LOCK_WAIT;

  public long of(SiteFigures site) {
    return switch (this) {
      case PINNED -> site.pinnedBytes();
      case LIVE -> site.liveBytes();
      case NEVER_FREED -> site.neverFreedBytes();
      case CALLS -> site.calls();
      case LOCK_WAIT -> site.lockWaitNs();
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
