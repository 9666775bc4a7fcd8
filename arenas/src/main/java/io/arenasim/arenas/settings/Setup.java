package io.arenasim.arenas.settings;

import io.arenasim.kernel.Limits;
import io.arenasim.machine.Machine;

/**
 * Everything about a simulated process but its workload.
 *
 * @param cores how many threads run at once
 * @param hostCores the count from which glibc takes its arena limit
 * @param breakOffsetBytes how far past a 64 MiB boundary the program break starts
 * @param diagnosesMisuse whether a bad free gets glibc's diagnosis rather than an input error
 */
public record Setup(
    Machine machine,
    int cores,
    int hostCores,
    Glibc glibc,
    AllocatorKind allocator,
    ArenaPolicy policy,
    Tunables tunables,
    Limits limits,
    long breakOffsetBytes,
    boolean diagnosesMisuse) {

  /** glibc as it comes, on the shipped machine with this many cores. */
  public static Setup of(Glibc glibc, int cores, Tunables tunables) {
    return new Setup(
        Machine.shipped(),
        cores,
        cores,
        glibc,
        AllocatorKind.PTMALLOC2,
        ArenaPolicy.PER_THREAD,
        tunables,
        Limits.UNLIMITED,
        0,
        false);
  }
}
