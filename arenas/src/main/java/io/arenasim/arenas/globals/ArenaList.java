package io.arenasim.arenas.globals;

import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.settings.ArenaPolicy;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Trait;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * The arenas of a process and the threads attached to them: the lists behind {@code arena_get2}.
 */
public final class ArenaList {
  public static final int MAIN = 0;
  public static final int NONE = -1;

  /**
   * What a thread that needs an arena may do, in order of preference.
   *
   * @param unused an arena whose threads have all exited, or {@link #NONE}
   * @param count the arenas so far, and so the number of the next
   * @param nextShared where the search for one to share begins
   */
  public record Options(int unused, boolean mayCreate, int count, int nextShared) {}

  private final IntArrayList attachedThreads = IntArrayList.of(0);

  /**
   * The links of the free list, by arena. An old glibc can put one on it twice, which makes a loop.
   */
  private final IntArrayList nextFree = IntArrayList.of(NONE);

  private final Setup setup;
  private int firstFree = NONE;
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
    if (firstFree != NONE) {
      return new Options(firstFree, false, count(), nextShared);
    }
    // The limit is fixed the first time that it is known; a later mallopt cannot change it.
    if (limit == 0) {
      limit = arenaMax != 0 ? arenaMax : limitByCores(arenaTest);
    }
    return new Options(NONE, limit == 0 || Sizes.isBelow(count(), limit), count(), nextShared);
  }

  /** Zero while there are too few arenas for glibc to count the cores. */
  private long limitByCores(long arenaTest) {
    if (setup.glibc().has(Trait.ONE_ARENA_PER_CORE)) {
      return Sizes.isBelow(count(), arenaTest) ? 0 : Math.max(arenaTest, setup.hostCores());
    }
    return Sizes.isBelow(arenaTest, count()) ? setup.defaultArenaLimit() : 0;
  }

  void move(ArenaEvent event) {
    if (event.arena() == count()) {
      attachedThreads.add(0);
      nextFree.add(NONE);
    } else if (event.arena() == firstFree) {
      firstFree = nextFree.getInt(firstFree);
    } else if (!event.isCreation()) {
      nextShared = after(event.arena(), count());
    }
    // An arena that a thread leaves this way does not join the free list.
    if (event.from() != NONE) {
      addThreads(event.from(), -1);
    }
    addThreads(event.arena(), 1);
  }

  void leaveOnExit(int arena) {
    if (addThreads(arena, -1) == 0 || !setup.glibc().has(Trait.COUNTS_ATTACHED_THREADS)) {
      nextFree.set(arena, firstFree);
      firstFree = arena;
    }
  }

  /** In a forked child only one thread is left, so every arena but its own is free. */
  void fork(int keptArena) {
    firstFree = NONE;
    int arena = MAIN;
    do {
      attachedThreads.set(arena, arena == keptArena ? 1 : 0);
      if (arena != keptArena) {
        nextFree.set(arena, firstFree);
        firstFree = arena;
      }
      arena = after(arena, count());
    } while (arena != MAIN);
  }

  private int addThreads(int arena, int threads) {
    int attached = attachedThreads.getInt(arena) + threads;
    attachedThreads.set(arena, attached);
    return attached;
  }
}
