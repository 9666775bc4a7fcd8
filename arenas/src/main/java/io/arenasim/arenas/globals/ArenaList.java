package io.arenasim.arenas.globals;

import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.settings.ArenaPolicy;
import io.arenasim.arenas.settings.Setup;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** The arenas of a process: how many there may be, and which threads are attached to them. */
public final class ArenaList {
  public static final int MAIN = 0;
  public static final int NONE = -1;
  private static final int ARENAS_PER_CORE = 8;

  /**
   * What a thread that needs an arena may do, in order of preference.
   *
   * @param unused an arena whose threads have all exited, or {@link #NONE}
   * @param count the arenas so far, and so the number of the next
   * @param nextShared where the search for one to share begins
   */
  public record Options(int unused, boolean mayCreate, int count, int nextShared) {}

  private final IntArrayList attachedThreads = IntArrayList.of(0);
  private final IntArrayList freeList = new IntArrayList();
  private final Setup setup;
  private long limit;
  private int nextShared = MAIN;

  ArenaList(Setup setup) {
    this.setup = setup;
  }

  /** The arenas form a ring: the main one, then the others from newest to oldest. */
  public static int after(int arena, int count) {
    return arena == MAIN ? count - 1 : arena - 1;
  }

  int count() {
    return attachedThreads.size();
  }

  Options options(long arenaMax, long arenaTest) {
    if (setup.policy() == ArenaPolicy.ON_CONTENTION) {
      return new Options(
          NONE, arenaMax == 0 || Sizes.isBelow(count(), arenaMax), count(), nextShared);
    }
    if (!freeList.isEmpty()) {
      return new Options(freeList.topInt(), false, count(), nextShared);
    }
    // The limit is fixed the first time that it is known; a later mallopt cannot change it.
    if (limit == 0 && arenaMax != 0) {
      limit = arenaMax;
    } else if (limit == 0 && Sizes.isBelow(arenaTest, count())) {
      limit = (long) ARENAS_PER_CORE * setup.hostCores();
    }
    return new Options(NONE, limit == 0 || Sizes.isBelow(count(), limit), count(), nextShared);
  }

  void move(ArenaEvent event) {
    if (event.arena() == count()) {
      attachedThreads.add(0);
    } else if (!event.isCreation() && !freeList.rem(event.arena())) {
      nextShared = after(event.arena(), count());
    }
    // An arena that a thread leaves this way does not join the free list.
    if (event.from() != NONE) {
      addThreads(event.from(), -1);
    }
    addThreads(event.arena(), 1);
  }

  void leaveOnExit(int arena) {
    if (addThreads(arena, -1) == 0) {
      freeList.push(arena);
    }
  }

  private int addThreads(int arena, int threads) {
    int attached = attachedThreads.getInt(arena) + threads;
    attachedThreads.set(arena, attached);
    return attached;
  }
}
