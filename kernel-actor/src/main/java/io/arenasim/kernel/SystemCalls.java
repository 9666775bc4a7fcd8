package io.arenasim.kernel;

import io.arenasim.engine.time.VirtualClock;

/** The calls that an allocator makes, charged to its clock. Failure is an {@link Errno}. */
public final class SystemCalls {
  private final KernelPort kernel;
  private final VirtualClock clock;
  private final Runnable onDeath;
  private long rssBytes;
  private boolean isDead;

  /** {@code onDeath} runs after each trap that finds or leaves the process dead. */
  public SystemCalls(KernelPort kernel, VirtualClock clock, Runnable onDeath) {
    this.onDeath = onDeath;
    this.kernel = kernel;
    this.clock = clock;
  }

  public long enter(Trap trap) {
    KernelPort.Returned returned = kernel.enter(trap, clock.nowNs());
    clock.spend(returned.elapsedNs());
    rssBytes = returned.rssBytes();
    if (returned.isDead()) {
      isDead = true;
      onDeath.run();
    }
    return returned.value();
  }

  /** The process's RSS after the last trap from here. */
  public long rssBytes() {
    return rssBytes;
  }

  /** Whether the process was dead after the last trap from here. */
  public boolean isDead() {
    return isDead;
  }

  public long sbrk(long incrementBytes) {
    return enter(new Trap.Sbrk(incrementBytes));
  }

  /** Maps private anonymous memory. */
  public long mmap(long hint, long bytes, int protection) {
    return enter(new Trap.Mmap(hint, bytes, protection, Mapping.Kind.PRIVATE_ANONYMOUS, false));
  }

  public long munmap(long address, long bytes) {
    return enter(new Trap.Munmap(address, bytes));
  }

  /** Returns the pages first written; fewer than were missing if the process was killed. */
  public long touch(long address, long bytes) {
    return Math.max(0, enter(new Trap.Touch(address, address + bytes)));
  }
}
