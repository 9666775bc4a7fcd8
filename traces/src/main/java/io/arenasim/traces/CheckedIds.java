package io.arenasim.traces;

import io.arenasim.io.BadInputException;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;

/** Refuses a free of an unknown ID and an allocation to a live one, where no simulation would. */
public final class CheckedIds extends ForwardingReader {
  private final LongOpenHashSet live = new LongOpenHashSet();

  /** IDs whose last call returned NULL, which may be freed. */
  private final LongOpenHashSet nulls = new LongOpenHashSet();

  public CheckedIds(TraceReader source) {
    super(source);
  }

  @Override
  public boolean next(Call call) {
    return source.next(call) && check(call);
  }

  @Override
  public boolean nextEvent(Call call) {
    return source.nextEvent(call) && check(call);
  }

  private boolean check(Call call) {
    if (call.kind == CallKind.TOUCH) {
      if (!live.contains(call.id) && !nulls.contains(call.id)) {
        throw misuse(call, "is unknown or already freed");
      }
    } else if (call.kind == CallKind.FREE) {
      if (!live.remove(call.id) && !nulls.remove(call.id)) {
        throw misuse(call, "is unknown or already freed");
      }
    } else if (call.kind.returnsBlock()) {
      boolean wasLive = live.remove(call.id);
      if (wasLive && !call.kind.resizes()) {
        throw misuse(call, "is still live");
      }
      nulls.remove(call.id);
      boolean isLive = wasLive ? !call.resizesToZero() : !Requests.isBoundToFail(call);
      (isLive ? live : nulls).add(call.id);
    }
    return true;
  }

  private BadInputException misuse(Call call, String state) {
    return new BadInputException(call.kind + ": ID " + Long.toUnsignedString(call.id) + " " + state)
        .at(place(call.position));
  }
}
