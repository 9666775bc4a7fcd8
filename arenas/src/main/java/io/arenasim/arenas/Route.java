package io.arenasim.arenas;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * The steps that a call can take, in the order in which they happen. A set of them is a bit mask.
 */
public enum Route {
  ARENA_CREATED("created an arena for this thread"),
  ARENA_SWITCHED("attached this thread to an existing arena"),
  TCACHE_CREATED("allocated this thread's tcache"),
  RETRIED("tried again in another arena"),
  CONSOLIDATED("merged the chunks waiting in the fastbins"),
  SORTED("sorted chunks from the unsorted bin into their bins"),
  GREW("grew the heap"),
  HEAP_ADDED("started a new heap"),
  TCACHE("took a chunk from tcache"),
  FASTBIN("took a chunk from a fastbin"),
  SMALL_BIN("took a chunk from its small bin"),
  UNSORTED("took an exact fit from the unsorted bin"),
  LAST_REMAINDER("split the last remainder"),
  LARGE_BIN("took the best fit from its large bin"),
  LARGER_BIN("took a chunk from the next larger bin that had one"),
  FREE_LIST("took a free block from the list"),
  BREAK("moved the break for a new block"),
  TOP("cut a chunk from the top"),
  MMAP("gave the block a mapping of its own"),
  IN_PLACE("kept the block where it was"),
  REMAPPED("resized the block's mapping"),
  STASHED("moved more chunks of that size into tcache"),
  SPLIT("split off what the block did not need"),
  ALIGNED("cut the chunk down to an aligned one"),
  COPIED("copied the old block"),
  INTO_TCACHE("put the freed chunk into tcache"),
  INTO_FASTBIN("put the freed chunk into a fastbin"),
  MERGED_BEFORE("merged with the free chunk before it"),
  MERGED_AFTER("merged with the free chunk after it"),
  INTO_UNSORTED("put a free chunk into the unsorted bin"),
  INTO_SMALL_BIN("put a free chunk into its small bin"),
  INTO_FREE_LIST("marked the block free"),
  ABANDONED("left the block where it is, never to be used again"),
  INTO_TOP("merged into the top"),
  HEAP_DELETED("unmapped an empty heap"),
  TRIMMED("gave the end of the top back to the kernel"),
  PAGES_RELEASED("gave back the pages inside free chunks"),
  THRESHOLD_RAISED("raised the mmap and trim thresholds"),
  UNMAPPED("unmapped the block"),
  REFUSED("failed"),
  IGNORED("ignored a pointer that matched no header"),
  UNNOTICED("went wrong without the allocator noticing"),
  DIVERGED("met a corrupt heap, on which glibc may go another way"),
  KILLED("ended the process");

  /** The steps that say where an allocation was served. */
  public static final long SOURCES = REMAPPED.bit() * 2 - TCACHE.bit();

  private final String description;

  Route(String description) {
    this.description = description;
  }

  public static List<Route> stepsOf(long route) {
    return Arrays.stream(values()).filter(step -> (route & step.bit()) != 0).toList();
  }

  public long bit() {
    return 1L << ordinal();
  }

  /** What the call did, as the end of a sentence. */
  public String description() {
    return description;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
