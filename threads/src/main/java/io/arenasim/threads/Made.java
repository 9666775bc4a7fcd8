package io.arenasim.threads;

import io.arenasim.arenas.Route;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.Call;
import io.arenasim.workloads.CallKind;

/**
 * A call that has taken effect.
 *
 * @param oldAddress of the block that it freed or resized, or zero
 * @param block what the program holds afterwards, packed as {@link Block#store} does
 * @param returned an address, zero for NULL, or the call's status or errno
 * @param route see {@link Route}
 * @param turnNs when it took effect
 */
public record Made(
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
    Hold[] holds) {

  static Made of(
      int thread, Call call, long oldAddress, Block block, MallocFamily family, long endNs) {
    long[] words = new long[Block.WORDS];
    block.store(words, 0);
    Visits visits = family.visits();
    return new Made(
        thread,
        call.kind,
        call.argument,
        call.sizeBytes,
        call.options,
        oldAddress,
        words,
        family.returned(),
        visits.route(),
        visits.turnNs(),
        endNs,
        visits.holds().toArray(new Hold[0]));
  }

  public boolean took(Route step) {
    return (route & step.bit()) != 0;
  }
}
