package io.arenasim.arenas.misuse;

import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Trait;
import io.arenasim.kernel.SystemCalls;
import io.arenasim.kernel.Trap;
import io.arenasim.machine.Platform;
import java.util.function.Consumer;

/**
 * malloc's records as words in the process's memory, where a program can overwrite them and where
 * old ones linger. A chunk is known by its address. Reading where nothing is mapped is a SIGSEGV;
 * once the process is dead all reads give garbage and no diagnosis counts, so checks need no exits.
 */
public final class Image {
  /** In a size field: the chunk before this one is in use. */
  public static final long PREVIOUS_IN_USE = 1;

  public static final long MAPPED = 2;
  public static final long SECONDARY_ARENA = 4;

  /** Safe-linking drops the bits that address randomisation leaves alone. */
  private static final int MIXING_SHIFT = 12;

  /** The words of a chunk, from its start. */
  public enum Field {
    PREVIOUS_SIZE,
    SIZE,
    FORWARD,
    BACKWARD,
    /** A large free chunk also links to the chunks of the next sizes. */
    SMALLER,
    LARGER
  }

  static final long FLAGS = PREVIOUS_IN_USE | MAPPED | SECONDARY_ARENA;

  private final Setup setup;
  private final Sizes sizes;
  private static final long TCACHE_KEY = 0x7cac_4e00_7cac_4e08L;

  private final SystemCalls system;
  private final Consumer<Route> notes;

  public Image(Setup setup, SystemCalls system, Consumer<Route> notes) {
    this.setup = setup;
    this.sizes = setup.sizes();
    this.system = system;
    this.notes = notes;
  }

  public Sizes sizes() {
    return sizes;
  }

  public Platform platform() {
    return setup.platform();
  }

  /** Whether the glibc that wrote this image has the trait. */
  public boolean glibcHas(Trait trait) {
    return setup.has(trait);
  }

  /** A link of tcache or a fastbin is stored mixed with its own address; mixing again undoes it. */
  public long mixed(long at, long link) {
    return glibcHas(Trait.SAFE_LINKING) ? (at >>> MIXING_SHIFT) ^ link : link;
  }

  public boolean isAligned(long address) {
    return (address & (sizes.alignment() - 1)) == 0;
  }

  public long chunkOf(long block) {
    return block - sizes.headerBytes();
  }

  /** A sum of addresses or sizes, wrapped as the machine's words would wrap it. */
  long wrapped(long sum) {
    return platform().toWord(sum);
  }

  public long word(long address) {
    return system.enter(new Trap.Peek(wrapped(address)));
  }

  public void setWord(long address, long word) {
    system.enter(new Trap.Poke(wrapped(address), word));
  }

  public void fill(long address, long bytes, int value) {
    system.enter(new Trap.Write(address, bytes, value));
  }

  public long get(long chunk, Field field) {
    return word(chunk + field.ordinal() * sizes.wordBytes());
  }

  public void set(long chunk, Field field, long word) {
    setWord(chunk + field.ordinal() * sizes.wordBytes(), word);
  }

  public long size(long chunk) {
    return get(chunk, Field.SIZE) & ~FLAGS;
  }

  public boolean has(long chunk, long flag) {
    long sizeField = get(chunk, Field.SIZE);
    // A false size can lead here to a cached block's key, whose bits differ from run to run.
    expect(sizeField != tcacheKey());
    return (sizeField & flag) != 0;
  }

  /** Marks a block's second word while it is cached. glibc draws its own at random. */
  public long tcacheKey() {
    return platform().toWord(TCACHE_KEY);
  }

  public void setFlag(long chunk, long flag, boolean isSet) {
    long size = get(chunk, Field.SIZE);
    set(chunk, Field.SIZE, isSet ? size | flag : size & ~flag);
  }

  /** Aborts the process with glibc's diagnosis unless the condition holds. */
  public void require(boolean holds, String diagnosis) {
    if (!holds) {
      system.enter(new Trap.Abort(diagnosis));
    }
  }

  /** Notes that glibc, unless it has aborted, acts on something false that the model ignores. */
  public void expect(boolean isTrue) {
    if (!isTrue && isAlive()) {
      notes.accept(Route.DIVERGED);
    }
  }

  public boolean isAlive() {
    return !system.isDead();
  }
}
