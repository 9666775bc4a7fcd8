package io.arenasim.threads.tcache;

import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.misuse.Image;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Trait;
import io.arenasim.workloads.Block;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A tcache whose links and keys are also kept in the {@link Image}, for the checks of {@code
 * tcache_get} and {@code tcache_double_free_verify}.
 */
public final class MirroredTcache extends Tcache {
  private static final String DOUBLE_FREE = "free(): double free detected in tcache 2";

  private final Supplier<BlockImage> blocks;

  /** Each bin's first block as glibc has it, which a false link can lead astray. */
  private final long[] heads = new long[Sizes.TCACHE_BINS];

  public MirroredTcache(Setup setup, Supplier<BlockImage> blocks) {
    super(setup);
    this.blocks = blocks;
  }

  @Override
  public void open(Block ownBlock) {
    blocks.get().fill(ownBlock, settings().structBytes());
    super.open(ownBlock);
  }

  /** Looks for a block that bears the key in its bin, as free does; true if the bin has room. */
  public boolean checkFree(long address, long chunkBytes) {
    Image memory = image();
    int bin = memory.sizes().tcacheBin(chunkBytes);
    boolean hasBin = isOpen() && bin < settings().smallBins();
    if (memory.glibcHas(Trait.FREE_TRIES_TCACHE_FIRST)) {
      if (covers(chunkBytes) && memory.word(address + image().sizes().wordBytes()) == key()) {
        IntStream.range(0, heads.length).forEach(any -> search(any, address));
        // The links of the large bins are not kept in the image.
        memory.require(
            contents().stream().noneMatch(cached -> cached.address == address), DOUBLE_FREE);
        memory.setWord(address + image().sizes().wordBytes(), 0);
      }
    } else if (hasBin && memory.word(address + image().sizes().wordBytes()) == key()) {
      search(bin, address);
    }
    return hasBin ? room()[bin] > 0 : hasLargeRoomFor(chunkBytes);
  }

  private void search(int bin, long address) {
    Image memory = image();
    boolean isStrict = memory.glibcHas(Trait.SAFE_LINKING);
    long entry = heads[bin];
    for (int seen = 0; entry != 0 && memory.isAlive(); seen++) {
      memory.require(
          !isStrict || seen < settings().count(), "free(): too many chunks detected in tcache");
      memory.require(
          !isStrict || image().isAligned(entry), "free(): unaligned chunk detected in tcache 2");
      memory.require(entry != address, DOUBLE_FREE);
      // Without the count's check, glibc would go round a loop of links for ever.
      memory.expect(seen <= settings().count());
      entry = seen <= settings().count() ? linkOf(entry) : 0;
    }
  }

  @Override
  public List<Block> close() {
    for (Block block :
        contents().stream().filter(cached -> binOf(cached) < heads.length).toList()) {
      int bin = binOf(block);
      image().expect(heads[bin] == block.address);
      heads[bin] = linkOf(block.address);
    }
    image().expect(Arrays.stream(heads).allMatch(head -> head == 0));
    Arrays.fill(heads, 0);
    return super.close();
  }

  @Override
  public boolean take(long requestBytes, Block into) {
    if (!super.take(requestBytes, into)) {
      return false;
    }
    Image memory = image();
    int bin = binOf(into);
    memory.require(
        !memory.glibcHas(Trait.SAFE_LINKING) || image().isAligned(heads[bin]),
        "malloc(): unaligned tcache chunk detected");
    memory.word(heads[bin]);
    memory.expect(heads[bin] == into.address);
    heads[bin] = linkOf(into.address);
    memory.setWord(into.address + image().sizes().wordBytes(), 0);
    return true;
  }

  @Override
  public boolean takeAligned(long requestBytes, long alignment, Block into) {
    int bin = image().sizes().tcacheBin(image().sizes().chunkFor(requestBytes));
    if (bin == heads.length) {
      return super.takeAligned(requestBytes, alignment, into) && setKey(into, 0);
    }
    List<Block> before = contents().stream().filter(block -> binOf(block) == bin).toList();
    boolean isTaken = super.takeAligned(requestBytes, alignment, into);
    long previous = 0;
    for (Block block : before) {
      image().expect((previous == 0 ? heads[bin] : linkOf(previous)) == block.address);
      if (isTaken && block.address == into.address) {
        link(bin, previous, linkOf(block.address));
        image().setWord(block.address + image().sizes().wordBytes(), 0);
        return true;
      }
      previous = block.address;
    }
    image().expect(before.isEmpty() || linkOf(previous) == 0);
    return false;
  }

  @Override
  public boolean takeLarge(long requestBytes, Block into) {
    return super.takeLarge(requestBytes, into) && setKey(into, 0);
  }

  @Override
  public boolean offerLarge(Block block, long chunkBytes) {
    return super.offerLarge(block, chunkBytes) && setKey(block, key());
  }

  /** Returns true. */
  private boolean setKey(Block block, long key) {
    image().setWord(block.address + image().sizes().wordBytes(), key);
    return true;
  }

  @Override
  void push(int bin, long address, int arena, int chunk) {
    super.push(bin, address, arena, chunk);
    link(bin, address, heads[bin]);
    image().setWord(address + image().sizes().wordBytes(), key());
    heads[bin] = address;
  }

  /** Makes a block, or with zero the bin's head, point at another. */
  private void link(int bin, long from, long to) {
    if (from == 0) {
      heads[bin] = to;
    } else {
      image().setWord(from, image().mixed(from, to));
    }
  }

  private long linkOf(long address) {
    return image().mixed(address, image().word(address));
  }

  private long key() {
    return image().tcacheKey();
  }

  private Image image() {
    return blocks.get().memory();
  }

  private int binOf(Block block) {
    return image().sizes().tcacheBin(block.usableBytes + image().sizes().wordBytes());
  }
}
