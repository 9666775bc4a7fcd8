package io.arenasim.threads.malloc;

import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Trait;
import io.arenasim.machine.Platform;
import io.arenasim.traces.Call;

/** The size that a call asks for, as a program on this platform can say it. Sizes are unsigned. */
final class RequestedBytes {
  private final Platform platform;
  private final long pvallocMask;

  RequestedBytes(Setup setup) {
    platform = setup.platform();
    Trait keepsLowestBit =
        setup.guardsBlocks()
            ? Trait.CHECKING_PVALLOC_KEEPS_LOWEST_BIT
            : Trait.PVALLOC_KEEPS_LOWEST_BIT;
    pvallocMask = -platform.pageBytes() | (setup.glibc().has(keepsLowestBit) ? 1 : 0);
  }

  /** Meaningless for a call that {@link #overflows}. */
  long of(Call call) {
    long bytes = platform.toWord(call.sizeBytes);
    return switch (call.kind) {
      case CALLOC, REALLOCARRAY -> platform.toWord(call.argument) * bytes;
      case PVALLOC -> (bytes + platform.pageBytes() - 1) & pvallocMask;
      default -> bytes;
    };
  }

  boolean overflows(Call call) {
    long count = platform.toWord(call.argument);
    long bytes = platform.toWord(call.sizeBytes);
    return switch (call.kind) {
      case CALLOC, REALLOCARRAY ->
          count != 0 && Sizes.isBelow(Long.divideUnsigned(platform.toWord(-1), count), bytes);
      case PVALLOC -> Sizes.isBelow(platform.toWord(-platform.pageBytes()), bytes);
      default -> false;
    };
  }

  /** Whether it is a realloc to no bytes, which frees a live block. */
  boolean resizesToZero(Call call) {
    return call.kind.resizes() && of(call) == 0 && !overflows(call);
  }
}
