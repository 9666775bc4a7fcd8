package io.arenasim.host.record;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.host.JoinedSource;
import io.arenasim.host.NativeTool;
import io.arenasim.host.Subprocess;
import io.arenasim.host.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The recorder on hosts unlike this one. */
class PortableRecorderTest {
  private static final Pattern VERSIONED_SYMBOL = Pattern.compile("(\\w+)@+GLIBC_2\\.(\\d+)");

  /** An old glibc links the first in statically, and an old libgcc does without the second. */
  private static final Set<String> NEEDED_ONLY_HERE = Set.of("fstat", "_dl_find_object");

  @TempDir Path folder;

  @Test
  void needsNoFunctionThatGlibc217Lacks() {
    Tools.need(NativeTool.hasCompiler() && Subprocess.find("nm").isPresent(), "a compiler and nm");
    Path library = NativeTool.sharedLibrary(Recorder.class, Recorder.LIBRARY_SOURCE);
    String glibc = run("cc", "-print-file-name=libc.so.6");
    Set<String> old =
        symbols(glibc, "--defined-only").stream()
            .filter(symbol -> Integer.parseInt(symbol.group(2)) <= 17)
            .map(symbol -> symbol.group(1))
            .collect(Collectors.toSet());
    assertThat(symbols(library, "--undefined-only"))
        .filteredOn(symbol -> Integer.parseInt(symbol.group(2)) > 17)
        .extracting(symbol -> symbol.group(1))
        .filteredOn(name -> !old.contains(name))
        .isSubsetOf(NEEDED_ONLY_HERE);
  }

  @Test
  @Tag("wide")
  void theJoinedSourceBuildsForAarch64AndRecordsUnderEmulation() throws IOException {
    String tools = System.getenv("ARENASIM_GLIBC_2_36_AARCH64");
    Tools.need(tools != null, "a cross compiler and qemu, as .ci/glibc-builds sets them up");
    Path source = Files.writeString(folder.resolve("recorder.c"), Recorder.source());
    Path scenes = Files.writeString(folder.resolve("m.c"), JoinedSource.of(getClass(), "memory.c"));
    Path library = folder.resolve("recorder.so");
    Path program = folder.resolve("memory");
    Path file = folder.resolve("r");
    run(
        tools + "/cc",
        "-O2",
        "-shared",
        "-fPIC",
        "-pthread",
        "-static-libgcc",
        "-o",
        library,
        source);
    run(tools + "/cc", "-pthread", "-o", program, scenes);
    run(
        tools + "/run",
        "-E",
        "LD_PRELOAD=" + library,
        "-E",
        "ARENASIM_RECORD=" + file,
        program,
        "recycled");
    Recorded recorded = Recorded.read(file);
    assertThat(recorded.warnings()).isEmpty();
    assertThat(recorded.origin().host().architecture()).isEqualTo("aarch64");
    assertThat(recorded.writtenPages((2 << 20) + 1)).isBetween(255L, 258L);
  }

  private static List<MatchResult> symbols(Object library, String which) {
    List<MatchResult> symbols =
        VERSIONED_SYMBOL.matcher(run("nm", "-D", which, library)).results().toList();
    assertThat(symbols).isNotEmpty();
    return symbols;
  }

  private static String run(Object... command) {
    Subprocess ended =
        Subprocess.run(new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList()));
    assertThat(ended.status()).as(ended.output()).isZero();
    return ended.output();
  }
}
