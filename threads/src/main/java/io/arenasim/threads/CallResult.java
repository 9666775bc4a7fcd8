package io.arenasim.threads;

import io.arenasim.arenas.Route;
import io.arenasim.threads.malloc.ArenaClient;
import io.arenasim.threads.malloc.MallocFamily;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Block;

/**
 * A call that has taken effect.
 *
 * @param oldAddress of the block that it freed or resized, or zero
 * @param block what the program holds afterwards, packed as {@link Block#store} does
 * @param returned an address, zero for NULL, or the call's status or errno
 * @param route see {@link Route}
 * @param turnNs when it took effect
 */
public record CallResult(
    int thread,
    CallKind kind,
    long argument,
    long sizeBytes,
    int options,
    long oldAddress,
    long[] block,
    long returned,
    long route,
    long turnNs,
    long endNs,
    LockHold[] holds) {

  static CallResult of(
      int thread, Call call, long oldAddress, Block block, MallocFamily family, long endNs) {
    long[] words = new long[Block.WORDS];
    block.store(words, 0);
    ArenaClient arenaClient = family.arenaClient();
    return new CallResult(
        thread,
        call.kind,
        call.argument,
        call.sizeBytes,
        call.options,
        oldAddress,
        words,
        family.returned(),
        arenaClient.route(),
        arenaClient.turnNs(),
        endNs,
        arenaClient.holds().toArray(new LockHold[0]));
  }

  public boolean took(Route step) {
    return (route & step.bit()) != 0;
  }
}
