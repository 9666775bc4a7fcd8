package io.arenasim.arenas.ptmalloc;

import io.arenasim.arenas.ArenaList;
import io.arenasim.arenas.HeapLayout.State;
import io.arenasim.arenas.Surroundings;
import io.arenasim.arenas.misuse.ArenaRecord;
import io.arenasim.arenas.misuse.Image;

/** Chunks whose headers and links are also kept in the {@link Image}, for glibc's checks. */
final class MirroredChunks extends Chunks {
  /** Makes glibc's checks. */
  interface Checker {
    void check(Checkpoint point, int chunk);

    /** A chunk is being linked in before {@code successor}, whose backward link is false. */
    void checkInsertion(int successor);
  }

  private final Image image;
  private final ArenaRecord arena;
  private final Checker checker;
  final HeaderWriter headers;

  /** False while the links belong to no bin: before the first request, and of discarded chunks. */
  private boolean mirrorsLinks;

  MirroredChunks(Surroundings surroundings, Image image, int arenaNumber, Checker checker) {
    super(surroundings.work(), surroundings.memory());
    this.image = image;
    this.checker = checker;
    arena = ArenaRecord.of(arenaNumber);
    headers = new HeaderWriter(this, image, arenaNumber == ArenaList.MAIN);
  }

  void startMirroring() {
    mirrorsLinks = true;
  }

  @Override
  void check(Checkpoint point, int chunk) {
    checker.check(point, chunk);
  }

  /** A search of a large bin goes by the sizes that it finds. */
  @Override
  void visitAlongside(int chunk) {
    super.visitAlongside(chunk);
    if (state(chunk) == State.LARGE) {
      image.expect(headers.showsTrueSize(chunk));
    }
  }

  @Override
  void setSize(int chunk, long bytes) {
    image.expect(size(chunk) == 0 || headers.showsTrueSize(chunk));
    headers.willChange(chunk, true);
    super.setSize(chunk, bytes);
  }

  @Override
  void setState(int chunk, State state) {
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
  void setForward(int chunk, int to) {
    super.setForward(chunk, to);
    if (mirrorsLinks) {
      image.setWord(placeOf(chunk) + Image.FORWARD, placeOf(to));
    }
  }

  @Override
  void setBackward(int chunk, int to) {
    if (mirrorsLinks) {
      boolean inserts = isBinned(chunk) && !BinLists.isHead(to) && !isBinned(to);
      if (inserts && image.word(address(chunk) + Image.BACKWARD) != placeOf(backward(chunk))) {
        checker.checkInsertion(chunk);
      }
      image.setWord(placeOf(chunk) + Image.BACKWARD, placeOf(to));
    }
    super.setBackward(chunk, to);
  }

  @Override
  void absorbNext(int chunk) {
    image.expect(headers.showsTrueSize(after(chunk)));
    super.absorbNext(chunk);
  }

  /** The header stays in memory as it is, until something overwrites it. */
  @Override
  void discard(int chunk) {
    headers.forget(chunk);
    super.setSize(chunk, 0);
    mirrorsLinks = false;
    super.discard(chunk);
    mirrorsLinks = true;
  }

  private long fastLinkOf(int chunk) {
    return Image.mixed(blockAddress(chunk), address(forward(chunk)));
  }

  private long placeOf(int chunk) {
    return BinLists.isHead(chunk) ? arena.bin(chunk) : address(chunk);
  }
}
