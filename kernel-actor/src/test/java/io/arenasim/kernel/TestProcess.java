package io.arenasim.kernel;

import io.arenasim.engine.time.VirtualClock;
import io.arenasim.machine.Machine;
import io.arenasim.machine.Platform;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A kernel, with short ways to call it. */
final class TestProcess {
  static final long PAGE = Platform.X86_64.pageBytes();
  static final long BREAK = AddressLayout.of(Platform.X86_64).breakBase();
  static final long ENOMEM = Errno.ENOMEM.result();
  static final long EINVAL = Errno.EINVAL.result();
  static final long EFAULT = Errno.EFAULT.result();
  static final Machine MACHINE = Machine.shipped();

  final Kernel kernel;
  private final SystemCalls system;

  TestProcess() {
    this(Limits.UNLIMITED);
  }

  TestProcess(Limits limits) {
    this(Platform.X86_64.withoutHugePages(), limits);
  }

  TestProcess(Platform platform, Limits limits) {
    kernel = new Kernel(MACHINE, platform, limits, 0);
    system = new SystemCalls(kernel, new VirtualClock(), () -> {});
  }

  long enter(Trap trap) {
    return system.enter(trap);
  }

  long sbrk(long bytes) {
    return system.sbrk(bytes);
  }

  long map(long bytes) {
    return map(bytes, Mapping.READ_WRITE, Mapping.Kind.PRIVATE_ANONYMOUS);
  }

  long map(long bytes, int protection, Mapping.Kind kind) {
    return enter(new Trap.Mmap(0, bytes, protection, kind, false));
  }

  long mapAt(long address, long bytes, boolean isFixed) {
    return enter(
        new Trap.Mmap(address, bytes, Mapping.READ_WRITE, Mapping.Kind.PRIVATE_ANONYMOUS, isFixed));
  }

  long touch(long address, long bytes) {
    return system.touch(address, bytes);
  }

  long rssPages() {
    return kernel.usage().rssBytes() / PAGE;
  }

  List<Long> mappedPages() {
    return kernel.mappings().stream().map(mapping -> mapping.bytes() / PAGE).toList();
  }

  @Nullable Death death() {
    return kernel.usage().death();
  }
}
