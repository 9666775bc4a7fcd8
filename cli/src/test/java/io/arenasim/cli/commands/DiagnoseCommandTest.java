package io.arenasim.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import io.arenasim.cli.HostTools;
import io.arenasim.cli.Invocation;
import io.arenasim.host.Host;
import io.arenasim.host.NativeTool;
import io.arenasim.host.Subprocess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DiagnoseCommandTest {
  private static final long MIB = 1 << 20;

  /**
   * Three threads each fill 5 MiB, and then keep it, pin it, or leave it to a mapping of main's.
   */
  private static final String SERVER =
      """
      #include <malloc.h>
      #include <pthread.h>
      #include <stdlib.h>
      #include <string.h>
      #include <sys/mman.h>
      #include <unistd.h>
      static pthread_barrier_t done;
      static void *work(void *mode) {
        void *scratch[80];
        for (int i = 0; i < 80; i++) scratch[i] = memset(malloc(65536), 1, 65536);
        if (!strcmp(mode, "pins")) malloc(48);
        if (strcmp(mode, "keeps")) for (int i = 0; i < 80; i++) free(scratch[i]);
        pthread_barrier_wait(&done);
        pause();
      }
      int main(int argc, char **argv) {
        pthread_t thread;
        pthread_barrier_init(&done, 0, 4);
        for (int i = 0; i < 3; i++) pthread_create(&thread, 0, work, argv[1]);
        pthread_barrier_wait(&done);
        if (!strcmp(argv[1], "maps")) mmap(0, 20 << 20, 3, MAP_PRIVATE | MAP_ANON | MAP_POPULATE, -1, 0);
        FILE *info = fopen("info", "w");
        malloc_info(0, info);
        fclose(info);
        malloc_stats();
        write(1, "ready", 1);
        read(0, &thread, 1);
      }
      """;

  @TempDir static Path folder;
  private static final List<Process> STARTED = new ArrayList<>();
  private static long pid;

  @BeforeAll
  static void startAndSave() throws Exception {
    HostTools.need(NativeTool.hasCompiler() && Subprocess.find("pmap").isPresent(), "cc and pmap");
    HostTools.compile(SERVER, folder.resolve("server"), "-pthread", "-w");
    pid = start("pins");
    String save = "cd pins; cat /proc/$0/smaps > smaps; for o in x X XX; do pmap -$o $0 > $o; done";
    Subprocess.run(new ProcessBuilder("sh", "-c", save, "" + pid).directory(folder.toFile()));
  }

  @AfterAll
  static void stop() {
    STARTED.forEach(Process::destroy);
  }

  @Test
  void describesARunningProcess() throws IOException {
    Map<String, Object> found = diagnose(pid);

    assertThat(found)
        .containsEntry("verdict", "maybe")
        .containsEntry("heaps", 3)
        .containsEntry("threads", 4)
        .containsEntry("glibc", Host.glibc())
        .containsEntry("arena_limit", 16)
        .doesNotContainKey("free_bytes");
    assertThat(Invocation.of("diagnose", pid).out())
        .contains(
            "cannot tell", "record --stacks -o app.rec -- " + folder.resolve("server") + " pins")
        .doesNotContain("private");
  }

  @ParameterizedTest
  @ValueSource(strings = {"smaps", "x", "X", "XX"})
  void aSavedListingAgreesWithTheProcess(String name) throws IOException {
    Map<String, Object> found = diagnose(folder.resolve("pins/" + name));

    assertThat(found)
        .containsEntry("heaps", 3)
        .containsEntry("stacks", 4)
        .containsEntry("rss", diagnose(pid).get("rss"));
    assertThat(bytes((Map<?, ?>) found.get("rss"), "thread_heaps_bytes"))
        .isBetween(15 * MIB, 22 * MIB);
    assertThat(bytes((Map<?, ?>) found.get("rss"), "main_heap_bytes")).isPositive();
  }

  @ParameterizedTest
  @ValueSource(strings = {"info", "stats"})
  void mallocsOwnListingTellsWhatIsFree(String name) throws IOException {
    Map<String, Object> found = diagnose(folder.resolve("pins/" + name));

    assertThat(found)
        .containsEntry("verdict", "malloc")
        .containsEntry("heaps", 3)
        .containsEntry("arenas", 4);
    assertThat(bytes(found, "free_bytes")).isBetween(15 * MIB, 16 * MIB);
  }

  @ParameterizedTest
  @CsvSource({"keeps, live", "maps, not-malloc"})
  void saysWhenItIsNotFreeMemory(String mode, String verdict) throws IOException {
    assertThat(diagnose(start(mode), folder.resolve(mode + "/info")))
        .containsEntry("verdict", verdict);
  }

  @ParameterizedTest
  @ValueSource(strings = {"smaps", "x", "X", "info", "stats"})
  void runPointsToDiagnose(String name) {
    Invocation run = Invocation.of("run", folder.resolve("pins/" + name));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("arenasim diagnose");
  }

  @Test
  void aMissingProcessIsBadInput() {
    Invocation diagnose = Invocation.of("diagnose", "99999999");

    assertThat(diagnose.status()).isEqualTo(2);
    assertThat(diagnose.err()).contains("no process 99999999");
  }

  private static long start(String mode) throws IOException {
    Path home = Files.createDirectory(folder.resolve(mode));
    ProcessBuilder server =
        new ProcessBuilder(folder.resolve("server").toString(), mode)
            .directory(home.toFile())
            .redirectError(home.resolve("stats").toFile());
    server
        .environment()
        .put("GLIBC_TUNABLES", "glibc.malloc.mxfast=64:glibc.malloc.arena_max=0x10");
    server.environment().put("MALLOC_ARENA_MAX", "5");
    server.environment().put("TOKEN", "private");
    Process process = server.start();
    STARTED.add(process);
    assertThat(process.getInputStream().read()).isPositive();
    return process.pid();
  }

  private static Map<String, Object> diagnose(Object... inputs) throws IOException {
    List<Object> words = new ArrayList<>(List.of("diagnose", "--json"));
    words.addAll(Arrays.asList(inputs));
    Invocation diagnose = Invocation.of(words.toArray());
    assertThat(diagnose.err()).isEmpty();
    return JSON.std.mapFrom(diagnose.out());
  }

  private static long bytes(Map<?, ?> object, String key) {
    return ((Number) object.get(key)).longValue();
  }
}
