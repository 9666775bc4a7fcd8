package io.arenasim.arenas.settings;

/** A behaviour of malloc, with the first and the last minor release that have it. */
public enum Trait {
  /** A process with one thread takes no lock, and tries no second arena after a failure. */
  SINGLE_THREAD_SKIPS_LOCKS(26),
  /** A request above the largest possible one fails before it reaches an arena. */
  REFUSES_IMPOSSIBLE_AT_ONCE(26, 42),
  /** No request may exceed PTRDIFF_MAX. */
  REQUESTS_FIT_PTRDIFF(30),
  /** 32-bit x86 aligns blocks to 16 bytes, not to two words. */
  ALWAYS_ALIGNS_TO_16(26),
  /** Tiny freed chunks wait unmerged. */
  FASTBINS(17, 42),
  /** A freed chunk of small size goes straight to its small bin. */
  SMALL_FREES_SKIP_UNSORTED(41),

  /** A thread's first malloc, calloc, realloc or free makes its tcache. */
  ANY_CALL_MAKES_TCACHE(26, 41),
  /** Its first allocation of a size that tcache holds makes it. */
  SMALL_ALLOCATION_MAKES_TCACHE(42, 42),
  /** Its first free of such a size makes it, or the arena does at the first small bin hit. */
  FIRST_USE_MAKES_TCACHE(43),
  /** A tcache that an arena makes has its size rounded to a chunk twice. */
  ARENA_MADE_TCACHE_IS_LARGER(43, 43),
  /** An exact fit in the unsorted bin goes into tcache, and the search goes on. */
  UNSORTED_FILLS_TCACHE(26, 43),
  /** What realloc or a heap's growth gives back may enter tcache. */
  OFFCUTS_ENTER_TCACHE(26, 41),
  /** calloc looks in tcache first, as malloc does. */
  CALLOC_USES_TCACHE(41),
  /** memalign searches the tcache bin for a chunk that happens to be aligned. */
  MEMALIGN_USES_TCACHE(38),
  /** A large tcache bin serves only the very size, and takes mapped chunks too. */
  LARGE_TCACHE_IS_EXACT(43),

  /** What memalign cuts off is merged at once, and never enters tcache or a fastbin. */
  MEMALIGN_MERGES_OFFCUTS(38),
  /** memalign gives a tail too small for a chunk to a free neighbour. */
  MEMALIGN_SHEDS_SLIVERS(38, 42),
  /** aligned_alloc refuses an alignment that is no power of two. */
  ALIGNED_ALLOC_CHECKS_ALIGNMENT(38),
  /** pvalloc's mask leaves the lowest bit of the rounded size standing. */
  PVALLOC_KEEPS_LOWEST_BIT(30, 41),
  /** So does the pvalloc of MALLOC_CHECK_. */
  CHECKING_PVALLOC_KEEPS_LOWEST_BIT(30),
  /** realloc returns a block untouched when shrinking it would gain less than two words. */
  REALLOC_KEEPS_A_CLOSE_FIT(37),
  /** For a mapped block, up to a page is close enough. */
  REALLOC_KEEPS_A_SPARE_PAGE(37, 42),
  /** A mapped chunk ends a header short of its mapping, as if another chunk followed. */
  MAPPED_CHUNKS_END_EARLY(43),
  /** The mmap threshold cannot be set above half a heap. */
  CAPS_MMAP_THRESHOLD(17, 34),

  /** A mapping that stands in for the break is whole MiB, not whole pages. */
  BREAK_FALLBACK_ROUNDS_TO_MIB(35, 37),
  /** That mapping's size comes from the request, not from what the break was asked for. */
  BREAK_FALLBACK_SIZED_AFRESH(43),
  /** Trimming compares the pad with the top's size as unsigned numbers. */
  TRIM_COMPARES_UNSIGNED(19),
  /** A thread's heap shrinks when what it would give back reaches the trim threshold. */
  HEAP_TRIM_TESTS_SPARE(22, 22),
  /** It shrinks when its whole top does. With neither trait, one spare page is enough. */
  HEAP_TRIM_TESTS_TOP(23),

  /** Arenas count their threads, and only an unused one is offered to a new thread. */
  COUNTS_ATTACHED_THREADS(23),
  /** A thread that can get no arena is given a mapping for each block. */
  MAPS_WITHOUT_ARENA(22),
  /** A thread that finds every arena locked goes without one. */
  GIVES_UP_ON_LOCKED_ARENAS(22, 23),
  /** The main arena is the main thread's, not that of whichever thread calls first. */
  MAIN_THREAD_OWNS_MAIN_ARENA(42),
  /** The arena limit is the larger of the core count and arena_test, not a multiple of cores. */
  ONE_ARENA_PER_CORE(44),

  /** hugetlb=1 also sizes thread heaps in huge pages, and acts in the mode {@code always} too. */
  HUGE_STEPS_EVERYWHERE(43),
  /** aarch64 acts as if hugetlb=1 were set. */
  HUGE_STEPS_BY_DEFAULT_ON_AARCH64(43),
  /** hugetlb=0 turns that off; before, it only stops the asking, and the steps stay. */
  HUGE_STEPS_CAN_BE_TURNED_OFF(44),
  /** A heap asks for huge pages again whenever it grows. */
  ADVISES_GROWN_HEAPS(44),

  /** The variable GLIBC_TUNABLES is read; before, only those named MALLOC_ are. */
  READS_GLIBC_TUNABLES(25),
  /** The largest size for fastbins can be set without mallopt. */
  MXFAST_TUNABLE(31, 42),
  /** malloc can be told to ask for huge pages. */
  HUGETLB_TUNABLE(35),
  /** A value with a tail, such as 128K, is ignored; before, it is read as 128. */
  IGNORES_VALUES_WITH_TAILS(39),
  /** MALLOC_CHECK_ acts only while libc_malloc_debug.so is preloaded. */
  CHECKING_NEEDS_DEBUG_LIBRARY(34),
  /** The links of tcache and fastbins are stored mixed with their address, and checked. */
  SAFE_LINKING(32),
  /** free tries tcache before it checks the size, and looks for a double free in every bin. */
  FREE_TRIES_TCACHE_FIRST(42),

  /** malloc_info gives the total of mapped chunks. */
  INFO_SHOWS_MAPPED(20),
  /** malloc_info adds up all heaps of an arena, where before it showed the newest. */
  INFO_SUMS_HEAPS(27),
  /** malloc_info counts the top among the free chunks. */
  INFO_COUNTS_TOP(30);

  private final int first;
  private final int last;

  Trait(int first) {
    this(first, Integer.MAX_VALUE);
  }

  Trait(int first, int last) {
    this.first = first;
    this.last = last;
  }

  boolean isIn(int minor) {
    return first <= minor && minor <= last;
  }
}
