package io.arenasim.kernel;

import io.arenasim.engine.Cost;
import io.arenasim.engine.Machine;
import io.arenasim.engine.Stopwatch;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Serves traps one at a time, counts them, and says how long each took. */
public final class Kernel implements KernelPort {
  /**
   * The counters so far.
   *
   * @param systemCalls by {@link Trap.Name} ordinal
   * @param lockWaitNs spent waiting for the address-space lock
   * @param killedAtNs when a touch first passed the memory limit, if one has
   */
  public record Usage(
      long rssBytes,
      long peakRssBytes,
      long pageFaults,
      long[] systemCalls,
      long lockWaitNs,
      long killedAtNs) {
    public boolean isKilled() {
      return killedAtNs != ALIVE;
    }
  }

  /** A trap that was served. */
  public record Served(Trap trap, long result, long atNs, long elapsedNs) {}

  private static final long ALIVE = -1;

  private final Machine machine;
  private final long limitPages;
  private final AddressSpace space;
  private final long[] systemCalls = new long[Trap.Name.values().length];
  private final Stopwatch clock = new Stopwatch();
  private @Nullable List<Served> log;
  private long pageFaults;
  private long peakPages;
  private long lockedFromNs;
  private long lockedUntilNs;
  private long lockWaitNs;
  private long killedAtNs = ALIVE;

  public Kernel(Machine machine, Limits limits, long breakOffsetBytes) {
    this.machine = machine;
    this.limitPages = limits.memoryBytes() / Pages.BYTES;
    this.space = new AddressSpace(limits, machine.memoryBytes(), breakOffsetBytes);
  }

  @Override
  public Returned enter(Trap trap, long atNs) {
    clock.set(atNs);
    long result = serve(trap);
    long elapsedNs = clock.nowNs() - atNs;
    if (log != null && elapsedNs > 0) {
      log.add(new Served(trap, result, atNs, elapsedNs));
    }
    return new Returned(result, elapsedNs);
  }

  public Usage usage() {
    return new Usage(
        space.resident().size() * Pages.BYTES,
        peakPages * Pages.BYTES,
        pageFaults,
        systemCalls.clone(),
        lockWaitNs,
        killedAtNs);
  }

  public List<Mapping> mappings() {
    return space.mappings().all();
  }

  /** The system calls and faults since this was last called; the first call starts the log. */
  public List<Served> drainLog() {
    List<Served> served = log == null ? List.of() : log;
    log = new ArrayList<>();
    return served;
  }

  private long serve(Trap trap) {
    if (trap instanceof Trap.Touch touch) {
      return fault(touch);
    } else if (trap instanceof Trap.Sbrk call) {
      return sbrk(call.incrementBytes());
    } else if (trap instanceof Trap.SetBreak call) {
      return Long.compareUnsigned(brk(call.address()), call.address()) < 0
          ? Errno.ENOMEM.result()
          : 0;
    } else if (trap instanceof Trap.Brk call) {
      return brk(call.address());
    } else if (trap instanceof Trap.Mmap call) {
      return call(Trap.Name.MMAP, () -> space.mmap(call));
    } else if (trap instanceof Trap.Munmap call) {
      return call(Trap.Name.MUNMAP, () -> space.munmap(call.address(), call.bytes()));
    } else if (trap instanceof Trap.Mremap call) {
      return call(
          Trap.Name.MREMAP, () -> space.mremap(call.address(), call.oldBytes(), call.newBytes()));
    } else if (trap instanceof Trap.Mprotect call) {
      return call(
          Trap.Name.MPROTECT,
          () -> space.mprotect(call.address(), call.bytes(), call.protection()));
    }
    Trap.Madvise call = (Trap.Madvise) trap;
    return call(Trap.Name.MADVISE, () -> space.madvise(call.address(), call.bytes()));
  }

  private long brk(long address) {
    return call(Trap.Name.BRK, () -> space.brk(address));
  }

  private long sbrk(long incrementBytes) {
    long old = space.programBreak();
    long wanted = old + incrementBytes;
    boolean fails =
        incrementBytes != 0
            && ((incrementBytes < 0 && wanted < 0)
                || Long.compareUnsigned(brk(wanted), wanted) < 0);
    return fails ? Errno.ENOMEM.result() : old;
  }

  private long fault(Trap.Touch touch) {
    PageSet resident = space.resident();
    long faults = resident.addAtMost(touch.start(), touch.end(), limitPages - resident.size());
    if (faults > 0) {
      awaitLock();
      clock.spend(faults * machine.ns(Cost.PAGE_FAULT));
      pageFaults += faults;
      peakPages = Math.max(peakPages, resident.size());
    }
    if (killedAtNs == ALIVE
        && resident.size() == limitPages
        && resident.missing(touch.start(), touch.end()) > 0) {
      killedAtNs = clock.nowNs();
    }
    return faults;
  }

  private long call(Trap.Name name, LongSupplier body) {
    systemCalls[name.ordinal()]++;
    boolean hasQueued = awaitLock();
    long startNs = clock.nowNs();
    long pagesBefore = space.resident().size();
    long result = body.getAsLong();
    long released = pagesBefore - space.resident().size();
    clock.spend(machine.ns(Cost.SYSTEM_CALL) + released * machine.ns(Cost.PAGE_RELEASE));
    // Faults and madvise share the address-space lock; every other call excludes them all.
    if (name != Trap.Name.MADVISE) {
      lockedFromNs = hasQueued ? lockedFromNs : startNs;
      lockedUntilNs = clock.nowNs();
    }
    return result;
  }

  private boolean awaitLock() {
    boolean isLocked = clock.nowNs() >= lockedFromNs && clock.nowNs() < lockedUntilNs;
    if (isLocked) {
      lockWaitNs += lockedUntilNs - clock.nowNs();
      clock.set(lockedUntilNs);
    }
    return isLocked;
  }
}
