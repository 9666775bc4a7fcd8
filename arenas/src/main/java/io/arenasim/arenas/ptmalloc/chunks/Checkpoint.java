package io.arenasim.arenas.ptmalloc.chunks;

/** The moments at which glibc checks a chunk's header and links before it trusts them. */
public enum Checkpoint {
  /** The chunk has left its fastbin to serve a request. */
  FAST_TAKEN,
  /** It is about to leave the back of its small bin. */
  SMALL_TAKE,
  /** It is about to leave the back of the unsorted bin. */
  UNSORTED_TAKE,
  /** It is about to leave its bin from anywhere. */
  UNLINK,
  /** It is the top, and about to be cut. */
  TOP_CUT,
  /** It is about to be freed into a fastbin. */
  FAST_FREE,
  /** It is about to be freed by merging. */
  MERGE,
  /** It has left its fastbin to be merged. */
  CONSOLIDATE
}
