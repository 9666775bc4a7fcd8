package io.arenasim.arenas;

/**
 * A block as its allocator knows it.
 *
 * @param chunk the allocator's handle for it; if mapped, the bytes mapped before its header
 */
public record Placed(long address, long usableBytes, long chunk, boolean isMapped) {}
