package io.arenasim.host.symbols;

import static java.util.stream.Collectors.groupingBy;

import io.arenasim.host.Subprocess;
import io.arenasim.traces.stacks.CallStacks;
import io.arenasim.traces.stacks.CodeLocation.CodeAddress;
import java.io.File;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Finds the functions, files and lines of addresses, in the programs and libraries on this host.
 */
public final class Symbolizer {
  private Symbolizer() {}

  /** binutils comes with the C compiler. */
  public static boolean isAvailable() {
    return Subprocess.find("addr2line").isPresent() && Subprocess.find("nm").isPresent();
  }

  /** Frames, innermost first, for those of the addresses about which anything is known. */
  public static Map<CodeAddress, List<String>> frames(Collection<CodeAddress> addresses) {
    Map<CodeAddress, List<String>> frames = new ConcurrentHashMap<>();
    if (!addresses.isEmpty() && isAvailable()) {
      addresses.stream()
          .distinct()
          .collect(groupingBy(CodeAddress::module))
          .entrySet()
          .parallelStream()
          .forEach(
              module -> frames.putAll(ModuleSymbols.frames(module.getKey(), module.getValue())));
    }
    return frames;
  }

  /**
   * Names what another tool's trace left as addresses. A module that is newer than the trace has
   * been rebuilt since, and would give wrong names.
   */
  public static void resolve(CallStacks stacks, File trace) {
    stacks.resolve(
        frames(
            stacks
                .unresolved()
                .filter(
                    address -> new File(address.module()).lastModified() <= trace.lastModified())
                .toList()));
  }
}
