package io.arenasim.workloads.playback;

import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Block;
import org.jspecify.annotations.Nullable;

/**
 * What a trace may do with an ID. It is live, or NULL because its call failed, or a bare address
 * (of a mapping, or of a block since freed), or unused; the block that stands for it tells which.
 */
public final class IdRules {
  /** In the handle of a NULL block, marks a failed call. Any larger handle is a bare address. */
  private static final long FAILED = 1;

  /** Marks a bare address by its owner. */
  private static final int ROBBED = 1;

  private IdRules() {}

  public static boolean isUnused(Block block) {
    return block.isNull() && block.chunk == 0;
  }

  static boolean isBare(Block block) {
    return block.isNull() && block.chunk > FAILED;
  }

  static boolean dangles(Block block) {
    return isBare(block) && block.arena != Block.MAPPED;
  }

  /** Whether the program still counts on its block, which was freed through another ID. */
  static boolean isRobbed(Block block) {
    return isBare(block) && block.owner == ROBBED;
  }

  public static long addressOf(Block block) {
    return isBare(block) ? block.chunk : block.address;
  }

  /** Why the call may not be made on this block, or null if it may. */
  public static @Nullable String objection(Call call, Block block) {
    if (call.kind == CallKind.FREE) {
      return block.isNull() && block.chunk != FAILED ? objectionToFree(call.id, block) : null;
    }
    if (call.kind == CallKind.TOUCH) {
      return block.isNull() && block.chunk != FAILED
          ? "touch of ID " + Long.toUnsignedString(call.id) + ", which is no live block"
          : null;
    }
    if (call.kind.namesBlock() && !call.kind.resizes() && !block.isNull()) {
      return call.kind + " to ID " + Long.toUnsignedString(call.id) + ", which is still live";
    }
    return null;
  }

  private static String objectionToFree(long id, Block block) {
    return "free of ID "
        + Long.toUnsignedString(id)
        + (isBare(block)
            ? ", which came from mmap, not from malloc"
            : ", which was never allocated or is already freed");
  }

  /**
   * Marks what a call left of its block, so that the next call on the ID can be judged.
   *
   * @param oldAddress that of the live block before the call, or zero
   * @param keepsFreed whether a freed ID stays known as a dangling pointer
   */
  public static void settle(Call call, long oldAddress, Block block, boolean keepsFreed) {
    if (call.kind == CallKind.MMAP) {
      block.chunk = Math.max(FAILED, block.chunk);
    } else if (block.isNull()
        && oldAddress != 0
        && (call.kind == CallKind.FREE || call.resizesToZero())) {
      block.chunk = keepsFreed ? oldAddress : 0;
      block.owner = (call.options & Call.MISUSE) == 0 ? 0 : ROBBED;
    } else if (block.isNull() && call.kind != CallKind.TOUCH) {
      block.chunk = call.kind.returnsBlock() ? FAILED : 0;
    }
  }
}
