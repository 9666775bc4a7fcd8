package io.arenasim.host.symbols;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.host.Subprocess;
import io.arenasim.host.record.ElfFile;
import io.arenasim.io.ScratchFolder;
import io.arenasim.traces.stacks.CodeLocation;
import io.arenasim.traces.stacks.CodeLocation.CodeAddress;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Looks addresses up in one file. Without debug information addr2line names the nearest symbol,
 * however far off it is, so there a function is taken from nm, and only if it spans the address.
 */
final class ModuleSymbols {
  private static final Pattern SOURCE_LINE = Pattern.compile("(.*):([1-9]\\d{0,9})(?: .*)?");
  private static final Pattern FUNCTION =
      Pattern.compile("(\\p{XDigit}{1,16}) (\\p{XDigit}{1,16}) [TtWwi] ([^@]+).*");

  private record Symbol(long end, String name) {}

  private final Path file;
  private final long lowestAddress;
  private final ScratchFolder scratch;
  private final Map<CodeAddress, List<String>> frames = new HashMap<>();

  private ModuleSymbols(Path file, long lowestAddress, ScratchFolder scratch) {
    this.file = file;
    this.lowestAddress = lowestAddress;
    this.scratch = scratch;
  }

  static Map<CodeAddress, List<String>> frames(String module, List<CodeAddress> addresses) {
    File file = new File(module).getAbsoluteFile();
    OptionalLong lowest =
        file.isFile() ? ElfFile.lowestAddress(file.toPath()) : OptionalLong.empty();
    if (lowest.isEmpty()) {
      return Map.of();
    }
    try (ScratchFolder scratch = ScratchFolder.create()) {
      ModuleSymbols symbols = new ModuleSymbols(file.toPath(), lowest.getAsLong(), scratch);
      symbols.findLines(addresses);
      symbols.findFunctions(
          addresses.stream().filter(address -> !symbols.frames.containsKey(address)).toList());
      return symbols.frames;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * addr2line repeats each address, and then gives a function and a line for each inlined level.
   */
  private void findLines(List<CodeAddress> addresses) throws IOException {
    List<String> input =
        addresses.stream().map(address -> Long.toHexString(linked(address))).toList();
    List<String> lines = run(input, "addr2line", "-a", "-f", "-i", "-C", "-e", file.toString());
    int at = 0;
    for (CodeAddress address : addresses) {
      List<String> found = new ArrayList<>();
      for (at++; at + 1 < lines.size() && !lines.get(at).matches("0x\\p{XDigit}+"); at += 2) {
        Matcher source = SOURCE_LINE.matcher(lines.get(at + 1));
        if (source.matches()) {
          String function = lines.get(at).equals("??") ? "" : lines.get(at);
          found.add(
              CodeLocation.frame(
                  function, CodeLocation.fileName(source.group(1)) + ":" + source.group(2)));
        }
      }
      if (!found.isEmpty()) {
        frames.put(address, found);
      }
    }
  }

  private void findFunctions(List<CodeAddress> addresses) throws IOException {
    if (addresses.isEmpty()) {
      return;
    }
    TreeMap<Long, Symbol> byStart = new TreeMap<>();
    addSymbols(run(List.of(), "nm", "-S", "-C", file.toString()), byStart);
    if (byStart.isEmpty()) {
      addSymbols(run(List.of(), "nm", "-S", "-C", "-D", file.toString()), byStart);
    }
    for (CodeAddress address : addresses) {
      Map.Entry<Long, Symbol> below = byStart.floorEntry(linked(address));
      if (below != null && linked(address) < below.getValue().end()) {
        frames.put(address, List.of(CodeLocation.frame(below.getValue().name(), address.label())));
      }
    }
  }

  /** Of a function's several names, the shortest is usually the public one. */
  private static void addSymbols(List<String> lines, Map<Long, Symbol> byStart) {
    for (String line : lines) {
      Matcher function = FUNCTION.matcher(line);
      if (function.matches()) {
        long start = Long.parseUnsignedLong(function.group(1), 16);
        Symbol symbol =
            new Symbol(start + Long.parseUnsignedLong(function.group(2), 16), function.group(3));
        byStart.merge(
            start,
            symbol,
            (one, other) -> one.name().length() <= other.name().length() ? one : other);
      }
    }
  }

  /** mtrace counts from the start of the file, even in a program that has a fixed address. */
  private long linked(CodeAddress address) {
    return address.offset() < lowestAddress ? lowestAddress + address.offset() : address.offset();
  }

  /** A tool that fails prints nothing of use, and the addresses then keep their labels. */
  private List<String> run(List<String> input, String... command) throws IOException {
    Path output = scratch.resolve("output");
    Subprocess.run(
        new ProcessBuilder(command)
            .redirectInput(Files.write(scratch.resolve("input"), input).toFile())
            .redirectOutput(output.toFile()));
    return new String(Files.readAllBytes(output), UTF_8).lines().toList();
  }
}
