package io.arenasim.workloads.playback;

import io.arenasim.workloads.Block;
import io.arenasim.workloads.Call;
import io.arenasim.workloads.CallKind;
import org.jspecify.annotations.Nullable;

/**
 * What a trace may do with an ID. It is live, or NULL because its allocation failed, or unused; the
 * block that stands for it tells which.
 */
public final class IdRules {
  /** In the handle of a NULL block, marks a failed allocation. */
  private static final long FAILED = 1;

  private IdRules() {}

  public static boolean isUnused(Block block) {
    return block.isNull() && block.chunk != FAILED;
  }

  /** Why the call may not be made on this block, or null if it may. */
  public static @Nullable String objection(Call call, Block block) {
    if (call.kind == CallKind.FREE && isUnused(block)) {
      return "free of ID "
          + Long.toUnsignedString(call.id)
          + ", which was never allocated or is already freed";
    }
    if (call.kind.returnsBlock() && !call.kind.resizes() && !block.isNull()) {
      return call.kind + " to ID " + Long.toUnsignedString(call.id) + ", which is still live";
    }
    return null;
  }

  /** Marks what a call left of its block, so that the next call on the ID can be judged. */
  public static void settle(Call call, boolean wasLive, Block block) {
    if (block.isNull()) {
      block.chunk = call.kind.returnsBlock() && !wasLive ? FAILED : 0;
    }
  }
}
