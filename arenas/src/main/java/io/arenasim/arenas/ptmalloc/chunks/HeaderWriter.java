package io.arenasim.arenas.ptmalloc.chunks;

import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.layout.HeapLayout.State;
import io.arenasim.arenas.misuse.Image;
import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;

/**
 * Writes boundary tags into the {@link Image} where glibc would, and nowhere else: a header that
 * glibc leaves alone keeps whatever it held. Changes are gathered and written between steps, since
 * the model passes through states within a step that glibc never stores.
 */
public final class HeaderWriter {
  private static final class Change {
    boolean wasBinned;
    boolean isRewritten;
  }

  private final Chunks chunks;
  private final Image image;
  private final long arenaFlag;
  private final Int2ObjectLinkedOpenHashMap<Change> changes = new Int2ObjectLinkedOpenHashMap<>();

  HeaderWriter(Chunks chunks, Image image, boolean isMain) {
    this.chunks = chunks;
    this.image = image;
    arenaFlag = isMain ? 0 : Image.SECONDARY_ARENA;
  }

  /** To be called before the chunk's state changes, or with {@code rewrites} its size. */
  void willChange(int chunk, boolean rewrites) {
    Change change = changes.get(chunk);
    if (change == null) {
      change = new Change();
      change.wasBinned = chunks.isBinned(chunk);
      changes.put(chunk, change);
    }
    change.isRewritten |= rewrites;
  }

  void forget(int chunk) {
    changes.remove(chunk);
  }

  /** Whether glibc would read the size that the chunk really has. */
  public boolean showsTrueSize(int chunk) {
    Change change = changes.get(chunk);
    return (change != null && change.isRewritten)
        || chunk == Chunks.NONE
        || chunks.state(chunk) == State.FENCE
        || image.size(chunks.address(chunk)) == chunks.size(chunk);
  }

  /** Whether its header also says truly if the chunk before it is free. */
  public boolean showsTruth(int chunk) {
    return chunk == Chunks.NONE
        || (showsTrueSize(chunk)
            && image.has(chunks.address(chunk), Image.PREVIOUS_IN_USE)
                != chunks.isBinned(chunks.before(chunk)));
  }

  public void flush() {
    changes.forEach(this::write);
    changes.clear();
  }

  private void write(int chunk, Change change) {
    long address = chunks.address(chunk);
    State state = chunks.state(chunk);
    if (chunks.isBinned(chunk)) {
      if (change.isRewritten || !change.wasBinned) {
        writeFree(chunk);
      }
      writeSizeLinks(chunk);
    } else if (state == State.TOP) {
      writeSize(chunk, chunks.size(chunk));
    } else if (state == State.FENCE) {
      writeFence(chunk);
    } else if (change.isRewritten) {
      writeSize(chunk, chunks.size(chunk) | arenaFlag);
      image.setFlag(chunks.end(chunk), Image.PREVIOUS_IN_USE, true);
    } else if (change.wasBinned) {
      image.set(address, Image.Field.SIZE, image.get(address, Image.Field.SIZE) | arenaFlag);
      image.setFlag(chunks.end(chunk), Image.PREVIOUS_IN_USE, true);
    }
  }

  private void writeFree(int chunk) {
    writeSize(chunk, chunks.size(chunk));
    image.set(chunks.end(chunk), Image.Field.PREVIOUS_SIZE, chunks.size(chunk));
    image.setFlag(chunks.end(chunk), Image.PREVIOUS_IN_USE, false);
  }

  /** They matter only for the stale header that they may overwrite, so any address will do. */
  private void writeSizeLinks(int chunk) {
    if (!image.sizes().isSmall(chunks.size(chunk))) {
      boolean leads =
          chunks.state(chunk) == State.LARGE
              && chunks.size(chunks.backward(chunk)) != chunks.size(chunk);
      long link = leads ? chunks.address(chunk) : 0;
      image.set(chunks.address(chunk), Image.Field.SMALLER, link);
      image.set(chunks.address(chunk), Image.Field.LARGER, link);
    }
  }

  /** A fence is two bare headers, so that the first has a successor to say that it is in use. */
  private void writeFence(int chunk) {
    Sizes sizes = image.sizes();
    long firstBytes =
        ((chunks.size(chunk) - sizes.minChunkBytes()) & -sizes.alignment()) + sizes.headerBytes();
    writeSize(chunk, firstBytes);
    long lastBytes = arenaFlag == 0 ? sizes.headerBytes() : 0;
    image.set(
        chunks.address(chunk) + firstBytes, Image.Field.SIZE, lastBytes | Image.PREVIOUS_IN_USE);
  }

  private void writeSize(int chunk, long field) {
    long flag = chunks.isBinned(chunks.before(chunk)) ? 0 : Image.PREVIOUS_IN_USE;
    image.set(chunks.address(chunk), Image.Field.SIZE, field | flag);
  }
}
