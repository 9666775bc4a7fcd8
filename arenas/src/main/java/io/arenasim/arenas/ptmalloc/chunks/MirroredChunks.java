package io.arenasim.arenas.ptmalloc.chunks;

import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.arenas.layout.HeapLayout.State;
import io.arenasim.arenas.misuse.ArenaRecord;
import io.arenasim.arenas.misuse.Image;
import io.arenasim.arenas.ptmalloc.bins.BinLists;

/** Chunks whose headers and links are also kept in the {@link Image}, for glibc's checks. */
public final class MirroredChunks extends Chunks {
  /** Makes glibc's checks. */
  public interface Checker {
    void check(Checkpoint point, int chunk);

    /** A chunk is being linked in before {@code successor}, whose backward link is false. */
    void checkInsertion(int successor);
  }

  private final Image image;
  private final ArenaRecord arena;
  private final Checker checker;
  public final HeaderWriter headers;

  /** False while the links belong to no bin: before the first request, and of discarded chunks. */
  private boolean mirrorsLinks;

  public MirroredChunks(ArenaContext context, Image image, int arenaNumber, Checker checker) {
    super(context);
    this.image = image;
    this.checker = checker;
    arena = ArenaRecord.of(arenaNumber, image);
    headers = new HeaderWriter(this, image, arenaNumber == ArenaList.MAIN);
  }

  public void startMirroring() {
    mirrorsLinks = true;
  }

  @Override
  public void check(Checkpoint point, int chunk) {
    checker.check(point, chunk);
  }

  @Override
  public void perturb(int chunk, int value) {
    super.perturb(chunk, value);
    image.fill(blockAddress(chunk), size(chunk) - image.sizes().headerBytes(), value);
  }

  /** Every visit must be seen. */
  @Override
  boolean areCached(int first, int second, int third) {
    return false;
  }

  /** A search of a large bin goes by the sizes that it finds. */
  @Override
  public void visitAlongside(int chunk) {
    super.visitAlongside(chunk);
    if (state(chunk) == State.LARGE) {
      image.expect(headers.showsTrueSize(chunk));
    }
  }

  @Override
  public void setSize(int chunk, long bytes) {
    image.expect(size(chunk) == 0 || headers.showsTrueSize(chunk));
    headers.willChange(chunk, true);
    super.setSize(chunk, bytes);
  }

  @Override
  public void setState(int chunk, State state) {
    headers.willChange(chunk, false);
    if (state == State.FAST) {
      image.setWord(blockAddress(chunk), fastLinkOf(chunk));
      image.setWord(arena.fastbinFor(size(chunk)), address(chunk));
    } else if (state(chunk) == State.FAST) {
      image.expect(image.word(blockAddress(chunk)) == fastLinkOf(chunk));
      image.setWord(arena.fastbinFor(size(chunk)), address(forward(chunk)));
    }
    super.setState(chunk, state);
  }

  @Override
  public void setForward(int chunk, int to) {
    super.setForward(chunk, to);
    if (mirrorsLinks) {
      image.set(placeOf(chunk), Image.Field.FORWARD, placeOf(to));
    }
  }

  @Override
  public void setBackward(int chunk, int to) {
    if (mirrorsLinks) {
      boolean inserts = isBinned(chunk) && !BinLists.isHead(to) && !isBinned(to);
      if (inserts && image.get(address(chunk), Image.Field.BACKWARD) != placeOf(backward(chunk))) {
        checker.checkInsertion(chunk);
      }
      image.set(placeOf(chunk), Image.Field.BACKWARD, placeOf(to));
    }
    super.setBackward(chunk, to);
  }

  @Override
  public void absorbNext(int chunk) {
    image.expect(headers.showsTrueSize(after(chunk)));
    super.absorbNext(chunk);
  }

  /** The header stays in memory as it is, until something overwrites it. */
  @Override
  public void discard(int chunk) {
    headers.forget(chunk);
    super.setSize(chunk, 0);
    mirrorsLinks = false;
    super.discard(chunk);
    mirrorsLinks = true;
  }

  private long fastLinkOf(int chunk) {
    return image.mixed(blockAddress(chunk), address(forward(chunk)));
  }

  private long placeOf(int chunk) {
    return BinLists.isHead(chunk) ? arena.bin(chunk) : address(chunk);
  }
}
