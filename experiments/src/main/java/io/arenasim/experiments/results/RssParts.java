package io.arenasim.experiments.results;

import io.arenasim.experiments.json.Stored;
import io.arenasim.experiments.sampling.MemorySplit;
import io.arenasim.experiments.sampling.MemorySplit.Part;

/** A {@link MemorySplit} as result files hold it. */
public record RssParts(
    long liveBytes,
    long overheadBytes,
    long tcacheBytes,
    long fastbinsBytes,
    long freeBytes,
    long topBytes,
    long mappedBytes,
    @Stored.Added long hugePagesBytes) {

  static RssParts of(MemorySplit split) {
    return new RssParts(
        split.of(Part.LIVE),
        split.of(Part.OVERHEAD),
        split.of(Part.TCACHE),
        split.of(Part.FASTBINS),
        split.of(Part.FREE),
        split.of(Part.TOP),
        split.of(Part.MAPPED),
        split.of(Part.HUGE_PAGES));
  }

  public long bytesOf(Part part) {
    return switch (part) {
      case LIVE -> liveBytes;
      case OVERHEAD -> overheadBytes;
      case TCACHE -> tcacheBytes;
      case FASTBINS -> fastbinsBytes;
      case FREE -> freeBytes;
      case TOP -> topBytes;
      case MAPPED -> mappedBytes;
      case HUGE_PAGES -> hugePagesBytes;
    };
  }
}
