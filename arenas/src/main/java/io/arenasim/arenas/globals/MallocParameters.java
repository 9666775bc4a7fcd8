package io.arenasim.arenas.globals;

/**
 * The fields of glibc's {@code mp_} that arenas read. Sizes are unsigned.
 *
 * @param mayMap whether the count of mapped chunks is below mmap_max
 * @param maxFastBytes the largest chunk that fastbins take
 */
public record MallocParameters(
    long mmapThresholdBytes,
    long trimThresholdBytes,
    long topPadBytes,
    long maxFastBytes,
    boolean mayMap) {}
