package io.arenasim.experiments.inspect;

import io.arenasim.kernel.Errno;
import io.arenasim.kernel.Kernel;
import io.arenasim.kernel.Mapping;
import io.arenasim.kernel.Trap;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A system call as strace would show it. */
record SystemCallText(String name, String arguments, String result) {
  /** Empty for any other trap that takes time: those are page faults. */
  static Optional<SystemCallText> of(Kernel.Served served) {
    Trap trap = served.trap();
    long result = served.result();
    if (trap instanceof Trap.Sbrk call) {
      return text("sbrk", result, call.incrementBytes());
    } else if (trap instanceof Trap.Brk call) {
      return text("brk", result, hex(call.address()));
    } else if (trap instanceof Trap.SetBreak call) {
      return text("brk", result, hex(call.address()));
    } else if (trap instanceof Trap.Mmap call) {
      String protection = protection(call.protection());
      return text("mmap", result, hex(call.hint()), size(call.bytes()), protection, flags(call));
    } else if (trap instanceof Trap.Munmap call) {
      return text("munmap", result, hex(call.address()), size(call.bytes()));
    } else if (trap instanceof Trap.Mremap call) {
      String sizes = size(call.oldBytes()) + ", " + size(call.newBytes());
      return text("mremap", result, hex(call.address()), sizes, "MREMAP_MAYMOVE");
    } else if (trap instanceof Trap.Mprotect call) {
      String protection = protection(call.protection());
      return text("mprotect", result, hex(call.address()), size(call.bytes()), protection);
    } else if (trap instanceof Trap.Madvise call) {
      return text("madvise", result, hex(call.address()), size(call.bytes()), "MADV_DONTNEED");
    } else if (trap instanceof Trap.AdviseHugePages call) {
      return text("madvise", result, hex(call.address()), size(call.bytes()), "MADV_HUGEPAGE");
    } else if (trap instanceof Trap.Transfer call) {
      String name = call.fillsBuffer() ? "read" : "write";
      return text(name, result, "fd", hex(call.address()), size(call.bytes()));
    }
    return Optional.empty();
  }

  @Override
  public String toString() {
    return name + "(" + arguments + ") = " + result;
  }

  private static Optional<SystemCallText> text(String name, long result, Object... arguments) {
    String listed = Stream.of(arguments).map(String::valueOf).collect(Collectors.joining(", "));
    boolean returnsAddress = Set.of("sbrk", "brk", "mmap", "mremap").contains(name);
    String value = returnsAddress && result != 0 ? hex(result) : Long.toString(result);
    String returned = Errno.isError(result) ? "-1 " + Errno.of(result) : value;
    return Optional.of(new SystemCallText(name, listed, returned));
  }

  private static String hex(long address) {
    return address == 0 ? "NULL" : "0x" + Long.toHexString(address);
  }

  private static String size(long bytes) {
    return Long.toUnsignedString(bytes);
  }

  private static String protection(int bits) {
    String names =
        ((bits & Mapping.READ) == 0 ? "" : "|PROT_READ")
            + ((bits & Mapping.WRITE) == 0 ? "" : "|PROT_WRITE")
            + ((bits & Mapping.EXECUTE) == 0 ? "" : "|PROT_EXEC");
    return names.isEmpty() ? "PROT_NONE" : names.substring(1);
  }

  private static String flags(Trap.Mmap call) {
    Mapping.Kind kind = call.kind();
    boolean isFile = kind == Mapping.Kind.PRIVATE_FILE || kind == Mapping.Kind.SHARED_FILE;
    return (kind.isShared() ? "MAP_SHARED" : "MAP_PRIVATE")
        + (call.isFixed() ? "|MAP_FIXED" : "")
        + (isFile ? "" : "|MAP_ANONYMOUS");
  }
}
