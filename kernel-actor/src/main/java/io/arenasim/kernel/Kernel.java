package io.arenasim.kernel;

import static java.util.Objects.requireNonNull;

import io.arenasim.engine.time.VirtualClock;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import io.arenasim.machine.Platform;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Serves traps one at a time, counts them, and says how long each took. */
public final class Kernel implements KernelPort {
  /**
   * The counters so far.
   *
   * @param hugePageBytes the part of RSS that is resident only because it shares a huge page
   * @param systemCalls by {@link Trap.Name} ordinal
   * @param lockWaitNs spent waiting for the address-space lock
   * @param process with the memory that is not simulated
   * @param death null while the process lives
   */
  public record Usage(
      long rssBytes,
      long peakRssBytes,
      long hugePageBytes,
      long pageFaults,
      long[] systemCalls,
      long lockWaitNs,
      Footprint.Totals process,
      @Nullable Death death) {
    public boolean isKilled() {
      return death != null;
    }

    /** Only for a process that {@link #isKilled}. */
    public long killedAtNs() {
      return requireNonNull(death).atNs();
    }

    /** The summary's word for how the process ended. */
    public String outcome() {
      return death == null ? "completed" : death.cause().outcome();
    }
  }

  /** A trap that was served. */
  public record Served(Trap trap, long result, long atNs, long elapsedNs) {}

  private final Machine machine;
  private final Platform platform;
  private final AddressSpace space;
  private final Paging paging;
  private final long[] systemCalls = new long[Trap.Name.values().length];
  private final VirtualClock clock = new VirtualClock();
  private @Nullable List<Served> log;
  private long lockedFromNs;
  private long lockedUntilNs;
  private long lockWaitNs;
  private boolean othersRun;

  public Kernel(Machine machine, Platform platform, Limits limits, long breakOffsetBytes) {
    this.platform = platform;
    this.machine = machine;
    space = new AddressSpace(platform, limits, machine.memoryBytes(), breakOffsetBytes);
    paging = new Paging(space, machine, platform, limits, clock, this::awaitLock);
  }

  @Override
  public Returned enter(Trap trap, long atNs) {
    return enter(trap, atNs, false);
  }

  /**
   * A dead process is left as it died: whatever its last call still asks for is refused.
   *
   * @param othersRun whether threads of the process are running on other cores
   */
  Returned enter(Trap trap, long atNs, boolean othersRun) {
    this.othersRun = othersRun;
    clock.set(atNs);
    paging.advanceTo(atNs);
    boolean isQuery = trap instanceof Trap.Sbrk call && call.incrementBytes() == 0;
    long result = paging.death() == null || isQuery ? serve(trap) : Errno.EPERM.result();
    long elapsedNs = clock.nowNs() - atNs;
    if (log != null && elapsedNs > 0) {
      log.add(new Served(trap, result, atNs, elapsedNs));
    }
    return new Returned(result, elapsedNs, rssBytes(), paging.death() != null);
  }

  /** Time has passed with no trap. */
  public void advanceTo(long nowNs) {
    paging.advanceTo(nowNs);
  }

  /** How much of a page-aligned range is resident. */
  public long residentBytes(long start, long end) {
    return space.residency().pagesWithin(start, end) * platform.pageBytes();
  }

  public Usage usage() {
    return new Usage(
        rssBytes(),
        paging.footprint().peakPages() * platform.pageBytes(),
        space.residency().filled().bytes(),
        paging.faults(),
        systemCalls.clone(),
        lockWaitNs,
        paging.footprint().totals(),
        paging.death());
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

  private long rssBytes() {
    return space.residency().pages() * platform.pageBytes();
  }

  private long serve(Trap trap) {
    if (trap instanceof Trap.Touch touch) {
      return paging.touch(touch.start(), touch.end() - touch.start());
    } else if (trap instanceof Trap.Peek peek) {
      return paging.peek(peek.address());
    } else if (trap instanceof Trap.Poke poke) {
      return paging.poke(poke.address(), poke.word());
    } else if (trap instanceof Trap.Read read) {
      return paging.access(read.address(), read.bytes(), false, 0);
    } else if (trap instanceof Trap.Write write) {
      return paging.access(write.address(), write.bytes(), true, write.value());
    } else if (trap instanceof Trap.Abort abort) {
      return paging.kill(Death.Cause.SIGABRT, abort.diagnosis());
    } else if (trap instanceof Trap.Outside outside) {
      return paging.setOutside(outside.bytes());
    } else if (trap instanceof Trap.Shared shared) {
      paging.footprint().setShared(shared);
      return 0;
    } else if (trap instanceof Trap.Fork) {
      paging.footprint().fork(clock.nowNs());
      return 0;
    }
    return serveSystemCall(trap);
  }

  private long serveSystemCall(Trap trap) {
    if (trap instanceof Trap.Sbrk call) {
      return sbrk(call.incrementBytes());
    } else if (trap instanceof Trap.SetBreak call) {
      return stopsShortOf(call.address()) ? Errno.ENOMEM.result() : 0;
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
    } else if (trap instanceof Trap.AdviseHugePages call) {
      return call(Trap.Name.MADVISE, () -> space.adviseHugePages(call.address(), call.bytes()));
    } else if (trap instanceof Trap.Transfer call) {
      clock.spend(machine.ns(Cost.SYSTEM_CALL));
      return paging.transfer(call.address(), call.bytes(), call.fillsBuffer());
    }
    Trap.Madvise call = (Trap.Madvise) trap;
    return call(Trap.Name.MADVISE, () -> space.madvise(call.address(), call.bytes()));
  }

  private long brk(long address) {
    return call(Trap.Name.BRK, () -> space.brk(address));
  }

  /** libc's one test for failure, so it takes a refusal to shrink for success. */
  private boolean stopsShortOf(long address) {
    return Long.compareUnsigned(brk(address), address) < 0;
  }

  private long sbrk(long incrementBytes) {
    long old = space.programBreak();
    long wanted = old + incrementBytes;
    boolean fails =
        incrementBytes != 0 && ((incrementBytes < 0 && wanted < 0) || stopsShortOf(wanted));
    return fails ? Errno.ENOMEM.result() : old;
  }

  private long call(Trap.Name name, LongSupplier body) {
    systemCalls[name.ordinal()]++;
    boolean hasQueued = awaitLock();
    long startNs = clock.nowNs();
    long pagesBefore = space.residency().touched().size();
    long result = body.getAsLong();
    long released = pagesBefore - space.residency().touched().size();
    clock.spend(machine.ns(Cost.SYSTEM_CALL) + released * machine.ns(Cost.PAGE_RELEASE));
    clock.spend(released > 0 && othersRun ? machine.shootdownNs() : 0);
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
