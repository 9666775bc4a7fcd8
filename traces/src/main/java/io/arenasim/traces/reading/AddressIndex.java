package io.arenasim.traces.reading;

import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.Requests;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.function.Consumer;

/** Turns a real process's calls, which name blocks by address, into calls that name them by ID. */
public final class AddressIndex {
  /** For {@link #endResize}: the call was {@code realloc(NULL, SIZE)}. */
  public static final int NO_BLOCK = -1;

  private static final int UNKNOWN_BLOCK = -2;

  private final CallQueue calls;
  private final IdPool ids = new IdPool();
  private final Long2IntOpenHashMap live = new Long2IntOpenHashMap();
  private long unknownFrees;
  private long missingFrees;
  private long refusals;

  public AddressIndex(CallQueue calls) {
    this.calls = calls;
    live.defaultReturnValue(UNKNOWN_BLOCK);
  }

  /** An allocation that returned {@code address}, which is zero if it failed. */
  public void allocate(CallKind kind, long argument, long sizeBytes, long address) {
    int id = ids.take();
    bind(address, id);
    Call call = calls.add(kind, id, argument, sizeBytes);
    if (address == 0) {
      makeFail(call);
      ids.giveBack(id);
    }
  }

  public void free(long address) {
    int id = live.remove(address);
    if (id != UNKNOWN_BLOCK) {
      release(id);
    } else if (address != 0) {
      unknownFrees++;
    }
  }

  /** Gives up a block's address, which others may get before its realloc returns. */
  public int beginResize(long address) {
    return address == 0 ? NO_BLOCK : live.remove(address);
  }

  /** The realloc of the {@code block} that was at {@code oldAddress} returned {@code address}. */
  public void endResize(int block, long oldAddress, long sizeBytes, long address) {
    boolean isFreed = block != NO_BLOCK && address == 0 && sizeBytes == 0;
    if (block < 0) {
      unknownFrees += block == UNKNOWN_BLOCK && (isFreed || address != 0) ? 1 : 0;
      if (!isFreed) {
        allocate(CallKind.REALLOC, 0, sizeBytes, address);
      }
    } else if (isFreed) {
      calls.add(CallKind.REALLOC, block, 0, 0);
      ids.giveBack(block);
    } else {
      bind(address == 0 ? oldAddress : address, block);
      // Size 0 would free the block, which this realloc did not.
      Call call = calls.add(CallKind.REALLOC, block, 0, sizeBytes == 0 ? 1 : sizeBytes);
      if (address == 0) {
        makeFail(call);
      }
    }
  }

  /** Tells {@code warnings} what had to be mended so far. */
  public void report(Consumer<String> warnings) {
    reportUnknownFrees(unknownFrees, warnings);
    if (missingFrees > 0) {
      warnings.accept(
          "added " + count(missingFrees, "free") + " where a live address was allocated again");
    }
    if (refusals > 0) {
      warnings.accept(
          "memory was refused to "
              + count(refusals, "call")
              + "; such a call is replayed with a size that fails anywhere");
    }
  }

  public static void reportUnknownFrees(long frees, Consumer<String> warnings) {
    if (frees > 0) {
      warnings.accept(
          "skipped " + count(frees, "free") + " of unknown blocks, from before recording began");
    }
  }

  private static String count(long amount, String noun) {
    return amount + " " + noun + (amount == 1 ? "" : "s");
  }

  private void bind(long address, int id) {
    int former = address == 0 ? UNKNOWN_BLOCK : live.put(address, id);
    if (former != UNKNOWN_BLOCK) {
      missingFrees++;
      release(former);
    }
  }

  private void release(int id) {
    calls.add(CallKind.FREE, id, 0, 0);
    ids.giveBack(id);
  }

  /** The simulated machine might grant what the real one refused, and the block would never die. */
  private void makeFail(Call call) {
    if (!Requests.isBoundToFail(call)) {
      refusals++;
      long argument = call.kind == CallKind.CALLOC ? 1 : call.argument;
      call.set(call.kind, argument, Requests.IMPOSSIBLE_BYTES);
    }
  }
}
