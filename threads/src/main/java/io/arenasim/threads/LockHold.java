package io.arenasim.threads;

/** One acquisition of an arena's lock, from the first attempt to the release. */
public record LockHold(int arena, long triedNs, long lockedNs, long releasedNs) {}
