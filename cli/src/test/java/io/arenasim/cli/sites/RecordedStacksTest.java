package io.arenasim.cli.sites;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.cli.HostTools;
import io.arenasim.cli.Invocation;
import io.arenasim.host.NativeTool;
import io.arenasim.host.symbols.Symbolizer;
import io.arenasim.traces.Call;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import io.arenasim.traces.stacks.CallStacks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each place in the program asks for a size of its own, by which the tests find its call. */
class RecordedStacksTest {
  private static final String PROGRAM =
      """
      #include <dlfcn.h>
      #include <pthread.h>
      #include <signal.h>
      #include <stdlib.h>
      #include <sys/wait.h>
      #include <unistd.h>
      #define APART __attribute__((noipa))
      void *volatile kept;
      static inline __attribute__((always_inline)) void inlined(int size) { kept = malloc(size); }
      APART void leaf(int size) { inlined(size); }
      APART void stretchy(int size) { volatile char room[size]; room[0] = 0; leaf(size); room[1] = 0; }
      APART void deep(int depth) { depth ? deep(depth - 1) : leaf(1005); kept = 0; }
      APART void on_signal(int number) { leaf(1003); kept = 0; }
      APART void *worker(void *unused) { leaf(1004); return 0; }
      APART void in_child(void) { leaf(1008); kept = 0; }
      APART void in_parent(void) { leaf(1009); kept = 0; }
      int main(int argc, char **argv) {
        pthread_t thread;
        for (volatile int i = 0; i < 2; i++) stretchy(1001 + 1000 * i);
        signal(SIGUSR1, on_signal);
        raise(SIGUSR1);
        pthread_create(&thread, 0, worker, 0);
        pthread_join(thread, 0);
        deep(500);
        for (int i = 1; i < argc; i++) {
          void *plugin = dlopen(argv[i], RTLD_NOW);
          ((void (*)(int))dlsym(plugin, "entry"))(1005 + i);
          dlclose(plugin);
        }
        fork() ? in_parent() : in_child();
        wait(0);
      }
      """;
  private static final String PLUGIN =
      """
      void *malloc(unsigned long), *volatile held;
      static __attribute__((noipa)) void NAME(int size) { held = malloc(size); }
      void entry(int size) { NAME(size); held = 0; }
      """;

  @TempDir static Path folder;
  private static Path recording;
  private static Map<Long, List<String>> bySize;

  @BeforeAll
  static void recordAndRemoveTheProgram() throws Exception {
    HostTools.need(NativeTool.hasCompiler() && Symbolizer.isAvailable(), "cc and binutils");
    List<Path> built =
        List.of(
            HostTools.compile(
                PROGRAM,
                folder.resolve("app"),
                "-O2",
                "-g",
                "-fomit-frame-pointer",
                "-pthread",
                "-ldl"),
            HostTools.compile(
                PLUGIN, folder.resolve("a.so"), "-O2", "-shared", "-fPIC", "-DNAME=first"),
            HostTools.compile(PLUGIN, folder.resolve("b.so"), "-O2", "-shared", "-fPIC", "-s"));
    recording = folder.resolve("stacks.rec");
    Invocation record =
        Invocation.of(
            "record", "--stacks", "-o", recording, built.get(0), built.get(1), built.get(2));
    assertThat(record.status()).as(record.err()).isZero();
    Invocation.of(
        "record", "-o", folder.resolve("plain.rec"), built.get(0), built.get(1), built.get(2));
    for (Path file : built) {
      Files.delete(file);
    }
    bySize = stacksBySize(recording);
  }

  @Test
  void namesFunctionsAndLinesWithNoFramePointers() {
    assertThat(bySize.get(1001L))
        .startsWith(
            "inlined (<stdin>:9)",
            "leaf (<stdin>:10)",
            "stretchy (<stdin>:11)",
            "main (<stdin>:19)")
        .isEqualTo(bySize.get(2001L))
        .last()
        .asString()
        .startsWith("_start");
  }

  @Test
  void followsSignalHandlersThreadsAndDeepRecursion() {
    assertThat(bySize.get(1003L))
        .containsSubsequence("on_signal (<stdin>:13)", "main (<stdin>:21)");
    assertThat(bySize.get(1004L))
        .contains("worker (<stdin>:14)")
        .noneMatch(frame -> frame.contains("recorder"));
    assertThat(bySize.get(1005L)).hasSize(129).endsWith("deep (<stdin>:12)");
  }

  @Test
  void tellsApartLibrariesThatTakeTurnsAtOneAddressAndGuessesNoName() {
    assertThat(bySize.get(1006L).get(0)).matches("first \\(a\\.so\\+0x\\w+\\)");
    assertThat(bySize.get(1007L).get(0)).matches("b\\.so\\+0x\\w+");
    assertThat(bySize.get(1007L).get(1)).startsWith("entry (b.so+0x");
  }

  @Test
  void aForkedChildHasItsOwnSitesAndThoseThatItInherited() throws IOException {
    Map<Long, List<String>> child;
    try (Stream<Path> files = Files.list(folder)) {
      child =
          stacksBySize(
              files
                  .filter(file -> file.toString().matches(".*stacks\\.rec\\.\\d+"))
                  .findAny()
                  .orElseThrow());
    }

    assertThat(child.get(1008L)).contains("in_child (<stdin>:15)");
    assertThat(child.get(1001L)).isEqualTo(bySize.get(1001L));
    assertThat(bySize.get(1009L)).contains("in_parent (<stdin>:16)");
  }

  @Test
  void stacksChangeNoCall() {
    assertThat(callsOf(recording)).isEqualTo(callsOf(folder.resolve("plain.rec")));
    assertThat(stacksBySize(folder.resolve("plain.rec"))).isEmpty();
  }

  @Test
  void aConvertedRecordingKeepsThemAndStillVerifies() {
    Path text = folder.resolve("converted.trace");

    Invocation.of("convert", recording, "-o", text);

    assertThat(stacksBySize(text)).isEqualTo(bySize);
    assertThat(Invocation.of("verify", recording).status()).isZero();
  }

  private static List<String> callsOf(Path file) {
    List<String> calls = new ArrayList<>();
    try (TraceReader trace = Traces.open(file)) {
      for (Call call = new Call(); trace.next(call); ) {
        calls.add(call.thread + " " + call.kind + " " + call.id + " " + call.sizeBytes);
      }
    }
    return calls;
  }

  private static Map<Long, List<String>> stacksBySize(Path file) {
    try (TraceReader trace = Traces.open(file)) {
      Map<Long, Integer> sites = new HashMap<>();
      for (Call call = new Call(); trace.nextEvent(call); ) {
        if (call.site != Call.NO_SITE) {
          sites.put(call.sizeBytes, call.site);
        }
      }
      CallStacks stacks = trace.stacks();
      Map<Long, List<String>> frames = new HashMap<>();
      sites.forEach((size, site) -> frames.put(size, stacks.frames(site)));
      return frames;
    }
  }
}
