package io.arenasim.arenas.ptmalloc;

import io.arenasim.arenas.Allocator;
import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.Placed;
import io.arenasim.arenas.globals.ArenaList;
import org.jspecify.annotations.Nullable;

/**
 * An arena that also makes the checks that end in glibc's {@code malloc_printerr}, on what memory
 * would really hold. Its own metadata stays sound whatever the program overwrites; a failed check
 * kills the process.
 */
public final class CheckedPtmalloc extends Ptmalloc {
  private final ImageAuditor auditor;

  private CheckedPtmalloc(ArenaContext context, int arena, ImageAuditor auditor) {
    super(context, arena == ArenaList.MAIN, auditor.chunks);
    this.auditor = auditor;
  }

  public static Allocator create(ArenaContext context, int arena) {
    ImageAuditor auditor = new ImageAuditor(context, arena);
    CheckedPtmalloc allocator = new CheckedPtmalloc(context, arena, auditor);
    auditor.watch(allocator);
    return allocator;
  }

  @Override
  public boolean open(long requestBytes) {
    boolean isOpen = super.open(requestBytes);
    auditor.publish();
    return isOpen;
  }

  @Override
  public @Nullable Placed allocate(long requestBytes) {
    auditor.expectRequest(requestBytes);
    return published(super.allocate(requestBytes));
  }

  @Override
  public @Nullable Placed allocateAligned(long alignment, long requestBytes) {
    return published(super.allocateAligned(alignment, requestBytes));
  }

  @Override
  public @Nullable Placed reallocate(long handle, long requestBytes) {
    auditor.expectTrueNeighbourhood((int) handle);
    return published(super.reallocate(handle, requestBytes));
  }

  @Override
  public void free(long chunk) {
    auditor.isPlainFree = true;
    super.free(chunk);
    auditor.isPlainFree = false;
    auditor.publish();
  }

  @Override
  public void trim(long padBytes) {
    super.trim(padBytes);
    auditor.publish();
    auditor.expectTrueFreeSizes();
  }

  @Override
  public void consolidate() {
    super.consolidate();
    auditor.publish();
  }

  private @Nullable Placed published(@Nullable Placed block) {
    auditor.publish();
    return block;
  }
}
