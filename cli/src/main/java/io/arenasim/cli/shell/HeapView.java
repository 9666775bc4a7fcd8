package io.arenasim.cli.shell;

import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.workloads.Block;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Every chunk, in address order. */
final class HeapView {
  /** Unless one arena is asked for, only this many chunks are shown at each end. */
  private static final int CHUNKS_AT_EACH_END = 30;

  private final InspectedProcess process;
  private final ChunkOwners owners;

  HeapView(InspectedProcess process) {
    this.process = process;
    this.owners = new ChunkOwners(process);
  }

  String of(Optional<Integer> chosen) {
    StringBuilder text = new StringBuilder();
    for (int arena : Views.arenas(process, chosen)) {
      HeapLayout.Chunk[] chunks = process.inspector().layout(arena).chunks();
      text.append(Views.arenaName(arena))
          .append(
              chunks.length == 0
                  ? ": no heap yet\n"
                  : "\n" + table(arena, chunks, chosen.isPresent()));
    }
    return chosen.isPresent() ? text.toString() : text + mappedBlocks();
  }

  private String table(int arena, HeapLayout.Chunk[] chunks, boolean isInFull) {
    int hidden = isInFull ? 0 : chunks.length - 2 * CHUNKS_AT_EACH_END;
    List<List<String>> rows = new ArrayList<>(List.of(List.of("address", "size", "holds")));
    for (int i = 0; i < chunks.length; i++) {
      if (i < CHUNKS_AT_EACH_END || i >= CHUNKS_AT_EACH_END + hidden) {
        String place = process.place(arena, process.blockOf(chunks[i]));
        rows.add(List.of(place, "" + chunks[i].bytes(), owners.of(chunks[i])));
      } else if (i == CHUNKS_AT_EACH_END) {
        rows.add(List.of("...", "", hidden + " more; 'heap " + arena + "' shows all"));
      }
    }
    return Views.table("lrl", rows);
  }

  private String mappedBlocks() {
    Map<Long, List<String>> rows = new TreeMap<>();
    process
        .session()
        .ids()
        .forEach(
            (id, block) -> {
              if (block.arena == Block.MAPPED) {
                Sizes sizes = process.session().setup().sizes();
                String size = "" + sizes.mappedChunkBytes(block.usableBytes);
                String holds = "block " + Long.toUnsignedString(id);
                rows.put(block.address, List.of(Views.hex(block.address), size, holds));
              }
            });
    return rows.isEmpty() ? "" : "mapped\n" + Views.table("lrl", List.copyOf(rows.values()));
  }
}
