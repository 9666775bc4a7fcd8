package io.arenasim.cli.shell;

import io.arenasim.arenas.Placed;
import io.arenasim.arenas.layout.HeapLayout;
import java.util.HashMap;
import java.util.Map;

/** Says what each chunk holds. An arena knows only "in use": the IDs and tcaches say the rest. */
final class ChunkOwners {
  private final InspectedProcess process;
  private final Map<Long, String> byAddress = new HashMap<>();

  ChunkOwners(InspectedProcess process) {
    this.process = process;
    process
        .session()
        .ids()
        .forEach(
            (id, block) ->
                byAddress.put(
                    block.address,
                    "block "
                        + Long.toUnsignedString(id)
                        + ", "
                        + Views.counted(block.requestedBytes, "byte")));
    for (int thread : process.threads()) {
      for (Placed cached : process.inspector().thread(thread).tcache()) {
        String formerly = process.formerly(cached.address());
        byAddress.put(cached.address(), "free, in thread " + thread + "'s tcache" + formerly);
      }
    }
  }

  String of(HeapLayout.Chunk chunk) {
    String formerly = process.formerly(process.blockOf(chunk));
    return switch (chunk.state()) {
      case IN_USE ->
          byAddress.getOrDefault(process.blockOf(chunk), "malloc's own, such as a tcache");
      case FAST -> "free, in a fastbin" + formerly;
      case UNSORTED -> "free, in the unsorted bin" + formerly;
      case SMALL -> "free, in a small bin" + formerly;
      case LARGE -> "free, in a large bin" + formerly;
      case FREE -> "free" + formerly;
      case TOP -> "top";
      case FENCE -> "fence at the end of a heap";
    };
  }
}
