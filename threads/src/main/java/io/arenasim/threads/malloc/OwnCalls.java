package io.arenasim.threads.malloc;

import io.arenasim.arenas.Operation;
import io.arenasim.kernel.AddressLayout;
import io.arenasim.kernel.Errno;
import io.arenasim.kernel.Mapping;
import io.arenasim.kernel.SystemCalls;
import io.arenasim.kernel.Trap;
import io.arenasim.machine.Platform;
import io.arenasim.traces.Call;
import io.arenasim.traces.MapOptions;
import io.arenasim.workloads.Block;
import java.util.function.Consumer;

/** What a program does to its memory without malloc. */
final class OwnCalls {
  private final Platform platform;
  private final SystemCalls system;
  private final Consumer<Operation> everyArena;

  OwnCalls(Platform platform, SystemCalls system, Consumer<Operation> everyArena) {
    this.platform = platform;
    this.system = system;
    this.everyArena = everyArena;
  }

  /** Returns the call's result or an {@link Errno}; a new mapping is left as a bare address. */
  long perform(Call call, Block block) {
    long address = call.argument;
    long bytes = call.sizeBytes;
    int protection = call.options & MapOptions.PROTECTION;
    return switch (call.kind) {
      case SBRK -> sbrk(bytes);
      case MMAP -> mmap(call, protection, block);
      case MUNMAP -> withdraw(new Trap.Munmap(address, bytes), address, bytes);
      case MPROTECT -> mprotect(address, bytes, protection);
      case READ -> system.enter(new Trap.Read(address, bytes));
      case WRITE -> system.enter(new Trap.Write(address, bytes, call.options & ~Call.MISUSE));
      case SYSREAD -> system.enter(new Trap.Transfer(address, bytes, true));
      case SYSWRITE -> system.enter(new Trap.Transfer(address, bytes, false));
      default -> throw new IllegalArgumentException("a call on malloc: " + call.kind);
    };
  }

  private long sbrk(long incrementBytes) {
    long old = system.sbrk(incrementBytes);
    if (incrementBytes < 0 && !Errno.isError(old)) {
      everyArena.accept(new Operation.Forget(platform.roundUpToPage(system.sbrk(0)), old));
    }
    return old;
  }

  private long mmap(Call call, int protection, Block block) {
    boolean isFixed = (call.options & MapOptions.FIXED) != 0;
    Trap mmap =
        new Trap.Mmap(
            call.argument, call.sizeBytes, protection, MapOptions.kindOf(call.options), isFixed);
    long start = isFixed ? withdraw(mmap, call.argument, call.sizeBytes) : system.enter(mmap);
    block.arena = Block.MAPPED;
    block.chunk = Errno.isError(start) ? 0 : start;
    return start;
  }

  private long mprotect(long address, long bytes, int protection) {
    Trap mprotect = new Trap.Mprotect(address, bytes, protection);
    return (protection & Mapping.WRITE) == 0
        ? withdraw(mprotect, address, bytes)
        : system.enter(mprotect);
  }

  /** The range may be part of a heap, whose arena must not go on trusting it. */
  private long withdraw(Trap trap, long address, long bytes) {
    long result = system.enter(trap);
    // An mprotect that fails at a hole has changed what lay before it.
    boolean mayHaveChanged =
        trap instanceof Trap.Mprotect ? result != Errno.EINVAL.result() : !Errno.isError(result);
    if (mayHaveChanged && AddressLayout.of(platform).fits(address, bytes)) {
      everyArena.accept(new Operation.Forget(address, address + bytes));
    }
    return result;
  }
}
