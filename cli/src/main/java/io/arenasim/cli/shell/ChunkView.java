package io.arenasim.cli.shell;

import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.layout.HeapLayout.State;
import io.arenasim.arenas.settings.AllocatorKind;
import io.arenasim.io.BadInputException;
import io.arenasim.workloads.Block;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** One block's chunk, or what has become of it since it was freed. */
final class ChunkView {
  private static final long PREV_INUSE = 1;
  private static final long IS_MMAPPED = 2;
  private static final long NON_MAIN_ARENA = 4;
  private static final Set<State> BINNED = EnumSet.of(State.UNSORTED, State.SMALL, State.LARGE);

  private final InspectedProcess process;
  private final List<List<String>> rows = new ArrayList<>();

  ChunkView(InspectedProcess process) {
    this.process = process;
  }

  String of(long id) {
    String name = "block " + Long.toUnsignedString(id);
    Block block = new Block();
    process.session().ids().peek(id, block);
    if (block.isNull()) {
      InspectedProcess.Site site =
          process.siteOf(id).orElseThrow(() -> new BadInputException("there is no " + name));
      addChunkAround(site);
      return rows.isEmpty()
          ? name + " was freed, and its memory has gone back to the kernel\n"
          : name + " was freed; its memory is now in this chunk\n" + Views.table("ll", rows);
    }
    add("address", process.place(block.arena, block.address) + " = " + Views.hex(block.address));
    add("requested", Views.counted(block.requestedBytes, "byte") + ", by thread " + block.owner);
    add("usable", block.usableBytes + " bytes");
    if (block.arena == Block.MAPPED) {
      long bytes = process.session().setup().sizes().mappedChunkBytes(block.usableBytes);
      add("chunk", bytes + " bytes, in a mapping of its own");
      addSizeField(bytes, IS_MMAPPED);
    } else {
      addChunkAround(new InspectedProcess.Site(block.arena, block.address));
    }
    return name + "\n" + Views.table("ll", rows);
  }

  private void addChunkAround(InspectedProcess.Site site) {
    if (site.arena() == Block.MAPPED) {
      return;
    }
    HeapLayout.Chunk[] chunks = process.inspector().layout(site.arena()).chunks();
    for (int i = 0; i < chunks.length; i++) {
      if (site.address() >= chunks[i].address() && site.address() < endOf(chunks[i])) {
        addChunk(site.arena(), chunks, i);
      }
    }
  }

  private void addChunk(int arena, HeapLayout.Chunk[] chunks, int at) {
    ChunkOwners owners = new ChunkOwners(process);
    HeapLayout.Chunk chunk = chunks[at];
    boolean hasPrevious = at > 0 && endOf(chunks[at - 1]) == chunk.address();
    String header = process.place(arena, chunk.address());
    add("chunk", chunk.bytes() + " bytes from " + header + ", in " + Views.arenaName(arena));
    add("holds", owners.of(chunk));
    if (process.session().setup().allocator().has(AllocatorKind.Feature.CHUNKS)) {
      boolean followsFree = hasPrevious && BINNED.contains(chunks[at - 1].state());
      boolean isOwned = chunk.state() == State.IN_USE || chunk.state() == State.FAST;
      long arenaFlag = isOwned && arena != ArenaList.MAIN ? NON_MAIN_ARENA : 0;
      addSizeField(chunk.bytes(), arenaFlag | (followsFree ? 0 : PREV_INUSE));
    }
    if (hasPrevious) {
      add("before it", chunks[at - 1].bytes() + " bytes: " + owners.of(chunks[at - 1]));
    }
    if (at + 1 < chunks.length && chunks[at + 1].address() == endOf(chunk)) {
      add("after it", chunks[at + 1].bytes() + " bytes: " + owners.of(chunks[at + 1]));
    }
  }

  private void addSizeField(long bytes, long flags) {
    add(
        "size field",
        Views.hex(bytes | flags)
            + ((flags & PREV_INUSE) == 0 ? "" : " PREV_INUSE")
            + ((flags & IS_MMAPPED) == 0 ? "" : " IS_MMAPPED")
            + ((flags & NON_MAIN_ARENA) == 0 ? "" : " NON_MAIN_ARENA"));
  }

  private void add(String name, String value) {
    rows.add(List.of(name, value));
  }

  private static long endOf(HeapLayout.Chunk chunk) {
    return chunk.address() + chunk.bytes();
  }
}
