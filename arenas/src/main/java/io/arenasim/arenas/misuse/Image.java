package io.arenasim.arenas.misuse;

import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;
import io.arenasim.kernel.Pages;
import io.arenasim.kernel.SystemCalls;
import io.arenasim.kernel.Trap;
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

  /** The words of a chunk, from its start. */
  public static final long PREVIOUS_SIZE = 0;

  public static final long SIZE = 8;
  public static final long FORWARD = 16;
  public static final long BACKWARD = 24;

  /** Two more links of a large free chunk. */
  public static final long SIZE_LINKS = 32;

  private static final long FLAGS = PREVIOUS_IN_USE | MAPPED | SECONDARY_ARENA;

  private final SystemCalls system;
  private final Consumer<Route> notes;

  public Image(SystemCalls system, Consumer<Route> notes) {
    this.system = system;
    this.notes = notes;
  }

  /** A link of tcache or a fastbin is stored mixed with its own address; mixing again undoes it. */
  public static long mixed(long at, long link) {
    return (at >>> Pages.SHIFT) ^ link;
  }

  public static boolean isAligned(long address) {
    return (address & (Sizes.ALIGNMENT - 1)) == 0;
  }

  public long word(long address) {
    return system.enter(new Trap.Peek(address));
  }

  public void setWord(long address, long word) {
    system.enter(new Trap.Poke(address, word));
  }

  public void clear(long address, long bytes) {
    system.enter(new Trap.Write(address, bytes, 0));
  }

  public long size(long chunk) {
    return word(chunk + SIZE) & ~FLAGS;
  }

  public boolean has(long chunk, long flag) {
    return (word(chunk + SIZE) & flag) != 0;
  }

  public void setFlag(long chunk, long flag, boolean isSet) {
    long field = word(chunk + SIZE);
    setWord(chunk + SIZE, isSet ? field | flag : field & ~flag);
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
