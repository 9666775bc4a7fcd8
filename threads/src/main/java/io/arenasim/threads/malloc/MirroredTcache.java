package io.arenasim.threads.malloc;

import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.misuse.Image;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.workloads.Block;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** A tcache whose links and keys are also kept in the {@link Image}, for glibc's checks. */
final class MirroredTcache extends Tcache {
  /** Marks a block's second word while it is cached. glibc draws its own at random. */
  private static final long KEY = 0x7cac_4e00_7cac_4e08L;

  private final Supplier<Image> image;

  /** Each bin's first block as glibc has it, which a false link can lead astray. */
  private final long[] heads = new long[Sizes.TCACHE_BINS];

  MirroredTcache(Tunables tunables, Supplier<Image> image) {
    super(tunables);
    this.image = image;
  }

  /** Looks for a block that bears the key in its bin, as free does; true if the bin has room. */
  boolean checkFree(long address, long chunkBytes) {
    int bin = Sizes.tcacheBin(chunkBytes);
    if (bin >= room().length) {
      return false;
    }
    Image memory = image.get();
    long entry = memory.word(address + Sizes.WORD) == KEY ? heads[bin] : 0;
    for (int seen = 0; entry != 0 && memory.isAlive(); seen++) {
      memory.require(seen < count(bin) + room()[bin], "free(): too many chunks detected in tcache");
      memory.require(Image.isAligned(entry), "free(): unaligned chunk detected in tcache 2");
      memory.require(entry != address, "free(): double free detected in tcache 2");
      entry = linkOf(entry);
    }
    return room()[bin] > 0;
  }

  @Override
  List<Block> close() {
    List<Block> blocks = super.close();
    for (Block block : blocks) {
      int bin = binOf(block);
      image.get().expect(heads[bin] == block.address);
      heads[bin] = linkOf(block.address);
    }
    image.get().expect(Arrays.stream(heads).allMatch(head -> head == 0));
    Arrays.fill(heads, 0);
    return blocks;
  }

  @Override
  boolean take(long requestBytes, Block into) {
    if (!super.take(requestBytes, into)) {
      return false;
    }
    Image memory = image.get();
    int bin = binOf(into);
    memory.require(Image.isAligned(heads[bin]), "malloc(): unaligned tcache chunk detected");
    memory.word(heads[bin]);
    memory.expect(heads[bin] == into.address);
    heads[bin] = linkOf(into.address);
    memory.setWord(into.address + Sizes.WORD, 0);
    return true;
  }

  @Override
  boolean takeAligned(long requestBytes, long alignment, Block into) {
    int bin = Sizes.tcacheBin(Sizes.chunkFor(requestBytes));
    List<Block> before = contents().stream().filter(block -> binOf(block) == bin).toList();
    boolean isTaken = super.takeAligned(requestBytes, alignment, into);
    long previous = 0;
    for (Block block : before) {
      image.get().expect((previous == 0 ? heads[bin] : linkOf(previous)) == block.address);
      if (isTaken && block.address == into.address) {
        link(bin, previous, linkOf(block.address));
        image.get().setWord(block.address + Sizes.WORD, 0);
        return true;
      }
      previous = block.address;
    }
    image.get().expect(before.isEmpty() || linkOf(previous) == 0);
    return false;
  }

  @Override
  void push(int bin, long address, int arena, int chunk) {
    super.push(bin, address, arena, chunk);
    link(bin, address, heads[bin]);
    image.get().setWord(address + Sizes.WORD, KEY);
    heads[bin] = address;
  }

  /** Makes a block, or with zero the bin's head, point at another. */
  private void link(int bin, long from, long to) {
    if (from == 0) {
      heads[bin] = to;
    } else {
      image.get().setWord(from, Image.mixed(from, to));
    }
  }

  private long linkOf(long address) {
    return Image.mixed(address, image.get().word(address));
  }

  private static int binOf(Block block) {
    return Sizes.tcacheBin(block.usableBytes + Sizes.WORD);
  }
}
