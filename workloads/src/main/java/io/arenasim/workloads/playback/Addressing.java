package io.arenasim.workloads.playback;

import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.io.BadInputException;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.Pointer;
import io.arenasim.workloads.Block;
import java.util.OptionalLong;

/** Turns the pointers of a trace into addresses, and tells a stray free from a sound one. */
public final class Addressing {
  private final IdTable ids;
  private final long breakStart;
  private final boolean allowsMisuse;
  private final Block block = new Block();

  public Addressing(IdTable ids, Setup setup) {
    this.ids = ids;
    breakStart = setup.breakStart();
    allowsMisuse = setup.diagnosesMisuse();
  }

  /**
   * Puts the call's address into its argument, and marks it if it is {@link Call#MISUSE}. A free of
   * an address becomes the {@code free} of the ID that holds a block there, or else a {@code
   * free_at}.
   */
  public void resolve(Call call) {
    if (call.kind == CallKind.FREE && allowsMisuse) {
      ids.peek(call.id, block);
      if (IdRules.isBare(block)) {
        redirect(call, IdRules.addressOf(block));
      }
    } else if (call.kind.resizes() && allowsMisuse) {
      ids.peek(call.id, block);
      call.options = IdRules.isRobbed(block) ? Call.MISUSE : 0;
    } else if (call.kind.takesAddress()) {
      block.clear();
      call.argument = baseOf(call.pointer) + call.pointer.offsetBytes();
      if (call.kind == CallKind.FREE_AT) {
        redirect(call, call.argument);
      } else if (call.kind == CallKind.WRITE && allowsMisuse && strays(call)) {
        call.options |= Call.MISUSE;
      }
    }
  }

  private boolean strays(Call write) {
    long roomBytes = block.usableBytes - write.pointer.offsetBytes();
    boolean overruns =
        write.pointer.offsetBytes() < 0
            || roomBytes < 0
            || Sizes.isBelow(roomBytes, write.sizeBytes);
    return write.sizeBytes != 0 && (block.isNull() ? IdRules.dangles(block) : overruns);
  }

  private void redirect(Call call, long address) {
    OptionalLong holder = OptionalLong.empty();
    if (address != 0) {
      holder =
          address == block.address ? OptionalLong.of(call.pointer.id()) : ids.holderOf(address);
    }
    if (holder.isPresent()) {
      call.set(CallKind.FREE, 0, 0).id = holder.getAsLong();
      call.options = IdRules.dangles(block) ? Call.MISUSE : 0;
    } else if (allowsMisuse || address == 0) {
      call.set(CallKind.FREE_AT, address, 0).options = address == 0 ? 0 : Call.MISUSE;
    } else {
      throw new BadInputException(
          "free of "
              + call.pointer
              + ", where no live block starts (--misuse glibc shows what glibc would do)");
    }
  }

  private long baseOf(Pointer pointer) {
    if (pointer.base() != Pointer.Base.ID) {
      return pointer.base() == Pointer.Base.BREAK ? breakStart : 0;
    }
    ids.peek(pointer.id(), block);
    if (IdRules.isUnused(block)) {
      throw new BadInputException(
          "address in ID "
              + Long.toUnsignedString(pointer.id())
              + ", which was never allocated or is already freed");
    }
    return IdRules.addressOf(block);
  }
}
