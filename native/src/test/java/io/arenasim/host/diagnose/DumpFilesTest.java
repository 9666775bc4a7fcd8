package io.arenasim.host.diagnose;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.host.diagnose.MallocTotals.ArenaUse;
import io.arenasim.io.BadInputException;
import io.arenasim.traces.reading.TraceInput;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DumpFilesTest {
  private static final long HEAP_KB = 64 << 10;
  private static final String STATS =
      """
      Arena 0:
      system bytes     =     135168
      in use bytes     =       2288
      Arena 1:
      system bytes     = 4294963200
      in use bytes     =       2976
      Total (incl. mmap):
      system bytes     =     331776
      in use bytes     =     205968
      max mmap regions =          1
      """;
  private static final String INFO =
      """
      <malloc version="1">
      <heap nr="0">
      <sizes>
        <size from="17" to="32" total="64" count="2"/>
        <unsorted from="65537" to="65537" total="65537" count="1"/>
      </sizes>
      <total type="fast" count="2" size="64"/>
      <total type="rest" count="2" size="66913"/>
      <system type="current" size="135168"/>
      </heap>
      <total type="mmap" count="1" size="200704"/>
      </malloc>
      """;

  private record Row(long startKb, long kb, long rssKb, String access, String name, String flags) {
    String smaps() {
      return "%x-%x %sp 00000000 00:00 0    %s\nSize: %d kB\nRss:   %d kB\nAnonHugePages: 0 kB\nVmFlags: mr %s\n"
          .formatted(startKb << 10, (startKb + kb) << 10, access, name, kb, rssKb, flags);
    }

    String shortPmap() {
      String shown =
          name.equals("[stack]")
              ? "[ stack ]"
              : name.startsWith("/") ? name.substring(1) : "[ anon ]";
      return "%016x %7d %7d 0 %s-- %s\n".formatted(startKb << 10, kb, rssKb, access, shown);
    }

    String longPmap() {
      return "  %x %sp 00000000 00:00 0 %d %d 0 mr %s %s\n"
          .formatted(startKb << 10, access, kb, rssKb, flags, name);
    }
  }

  /** A process with a Java heap below its program, and heaps of every shape. */
  private static final class Layout {
    final List<Row> rows = new ArrayList<>();
    int heaps;
    long heapRssKb;

    Layout(Random random) {
      rows.add(new Row(28L << 20, HEAP_KB / 2, 1000, "rw-", "", "ac"));
      append(8 * HEAP_KB, 0, "---", "", "nr");
      rows.add(new Row(0x5600L << 22, 8, 8, "r-x", "/my app", "ex"));
      append(4, 4, "rw-", "/my app", "ac");
      append(16, 16, "rw-", "", "ac");
      rows.add(new Row((0x5600L << 22) + 9000, 400, 300, "rw-", "[heap]", "ac"));
      rows.add(new Row((0x7f00L << 22) - 200, 200, 200, "rw-", "", "ac"));
      for (int group = random.nextInt(8); group > 0; group--) {
        int full = random.nextInt(3);
        long partKb =
            full > 0 && random.nextBoolean() ? 0 : 4L * (1 + random.nextInt((int) HEAP_KB / 4 - 1));
        long rssKb = 4 + random.nextInt((int) (full * HEAP_KB + partKb - 3));
        append(full * HEAP_KB + partKb, rssKb, "rw-", "", "nr");
        if (partKb > 0) {
          append(HEAP_KB - partKb + random.nextInt(2) * HEAP_KB, 0, "---", "", "nr");
        }
        heaps += full + (partKb > 0 ? 1 : 0);
        heapRssKb += rssKb;
      }
      append(4, 0, "---", "", "mw");
      append(8192, 20, "rw-", "", "ac");
      append(1400, 900, "r-x", "/libc-2.31.so", "ex");
      rows.add(new Row(0x7ffeL << 22, 132, 12, "rw-", "[stack]", "gd"));
    }

    private void append(long kb, long rssKb, String access, String name, String flags) {
      Row last = rows.get(rows.size() - 1);
      rows.add(new Row(last.startKb() + last.kb(), kb, rssKb, access, name, flags));
    }

    List<String> listings() {
      return List.of(
          rows.stream().map(Row::smaps).collect(Collectors.joining()),
          rows.stream().map(Row::shortPmap).collect(Collectors.joining()),
          "Address Perm Offset Device Inode Size Rss Swap VmFlags Mapping\n"
              + rows.stream().map(Row::longPmap).collect(Collectors.joining()));
    }
  }

  private final List<String> warnings = new ArrayList<>();

  @Property(tries = 40, seed = "1")
  void everyFormatGivesTheHeapsThatWereLaidOut(@ForAll long seed) {
    Layout layout = new Layout(new Random(seed));
    List<String> listings = new ArrayList<>(layout.listings());
    List<String> shuffled = new ArrayList<>(listings.get(1).lines().toList());
    Collections.shuffle(shuffled, new Random(seed));
    listings.add(String.join("\n", shuffled));

    for (String listing : listings) {
      ResidentMemory memory = read(listing).memory();

      assertThat(memory.threadHeapCount()).isEqualTo(layout.heaps);
      assertThat(memory.rss())
          .isEqualTo(
              new ResidentMemory.Parts(
                  300 << 10, layout.heapRssKb << 10, 32 << 10, 1216 << 10, 912 << 10));
    }
    assertThat(warnings).isEmpty();
  }

  @Property(tries = 400, seed = "2")
  void damageIsReadOrRefusedAsBadInput(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> samples = new ArrayList<>(new Layout(random).listings());
    samples.addAll(List.of(STATS, INFO));
    StringBuilder text = new StringBuilder(samples.get(random.nextInt(samples.size())));
    List<String> junk =
        List.of("", "9".repeat(14), "f".repeat(9), "-", "\n", " ", "<", "&x;", "\0");
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int at = random.nextInt(text.length());
      text.replace(at, at + random.nextInt(12), junk.get(random.nextInt(junk.size())));
    }

    try {
      Evidence evidence = read(text.toString());
      assertThat(
              evidence.memory() == null
                  ? evidence.malloc().freeBytes()
                  : evidence.memory().rss().total())
          .isNotNegative();
    } catch (BadInputException e) {
      assertThat(e.getMessage()).startsWith("saved").doesNotContain("\n");
    }
  }

  @Test
  void flagsTellAHeapFromARuntimesReservationOfTheSameShape() {
    Layout layout = new Layout(new Random(3));
    layout.rows.add(new Row(0x7f80L << 22, 128, 128, "rw-", "", "ac"));
    layout.append(HEAP_KB - 128, 0, "---", "", "nr");

    assertThat(read(layout.listings().get(0)).memory().threadHeapCount()).isEqualTo(layout.heaps);
    assertThat(read(layout.listings().get(1)).memory().heapsAreCertain()).isFalse();
  }

  @Test
  void mallocInfoGivesFreeBytesWithoutItsFlagBits() {
    assertThat(read("4242:\n" + INFO + "done\n").malloc())
        .isEqualTo(new MallocTotals(List.of(new ArenaUse(0, 135168, 66976, 1376L, null)), 200704L));
  }

  @Test
  void mallocStatsMayWrapRoundAndStandInALog() {
    MallocTotals totals = read(STATS.replaceAll("(?m)^", "Jan 1 app[7]: ")).malloc();

    assertThat(totals.mappedBytes()).isEqualTo(200704);
    assertThat(totals.freeBytes()).isEqualTo(135168 - 2288 + 4294963200L - 2976);
    assertThat(totals.threadHeaps()).isEqualTo(64);
  }

  @Test
  void aPastedFileReadsLikeACleanOne() {
    String clean = new Layout(new Random(4)).listings().get(0) + INFO;
    String pasted =
        "$ cat smaps\n```\n"
            + clean.replaceAll("(?m)^", "\033[0m    ").replace("\n", "\r\n")
            + "```";

    assertThat(read(pasted.getBytes(UTF_16))).isEqualTo(read(clean));
  }

  @Test
  void ofSeveralListingsTheLastIsUsed() {
    String last = new Layout(new Random(5)).listings().get(0);

    assertThat(read(new Layout(new Random(6)).listings().get(0) + last)).isEqualTo(read(last));
    assertThat(warnings).containsExactly("saved: holds 2 smaps listings; the last one is used");
  }

  @Test
  void aListingThatIsCutShortGetsAWarning() {
    String whole = new Layout(new Random(7)).listings().get(0);

    read(whole.substring(0, whole.length() / 2));

    assertThat(warnings).anyMatch(warning -> warning.contains("only a part of the smaps listing"));
  }

  @Test
  void anEntityIsNeverExpanded(@TempDir Path folder) throws IOException {
    Path other =
        Files.writeString(folder.resolve("other"), "<total type=\"rest\" count=\"1\" size=\"1\"/>");
    String declaration = "<!DOCTYPE malloc [<!ENTITY x SYSTEM \"" + other.toUri() + "\">]>\n";

    assertThatThrownBy(() -> read(declaration + INFO.replace("</heap>", "&x;</heap>")))
        .hasMessageContaining("line 10 of the malloc element")
        .hasMessageContaining("uses an entity");
  }

  @Test
  void namesWhatIsWrong() {
    assertThatThrownBy(() -> read("1000-2000 rw-p 0 00:00 0\n"))
        .hasMessageContaining("smaps, not maps");
    assertThatThrownBy(() -> read("0000000000400000 4K r-x-- app\n"))
        .hasMessageContaining("not plain pmap");
    assertThatThrownBy(() -> read("1000-2000 rw-p 0 00:00 0\nRss: 4,0 kB\n"))
        .hasMessage("saved:2: expected a number of kB, found '4,0 kB'");
    assertThatThrownBy(() -> read(INFO.substring(0, 99)))
        .hasMessageContaining("stops before </malloc>");
    assertThatThrownBy(() -> read("0 malloc 1 24\n")).hasMessageContaining("holds no smaps");
  }

  @Test
  void refusesInputPastItsLimits(@TempDir Path folder) throws IOException {
    Path huge = folder.resolve("huge");
    try (RandomAccessFile sparse = new RandomAccessFile(huge.toFile(), "rw")) {
      sparse.setLength(DumpFiles.MAX_BYTES + 1);
    }
    String arena = "Arena 1:\nsystem bytes = 1\nin use bytes = 1\n";
    RegionTable regions = new RegionTable();

    assertThatThrownBy(() -> Evidence.gather(List.of(huge.toString()), warnings::add))
        .hasMessageContaining("limit of 512.0 MiB");
    assertThatThrownBy(() -> read(arena.repeat(MallocTotals.MAX_ARENAS + 1)))
        .hasMessageContaining("limit of 8192 arenas");
    assertThatThrownBy(
            () -> {
              for (long at = 0; at <= RegionTable.MAX_REGIONS; at++) {
                regions.add(new MemoryRegion(at, at + 1, "rw-p", "", 0, null, null, null));
              }
            })
        .hasMessageContaining("limit of 524288 mappings");
  }

  private Evidence read(String text) {
    return read(text.getBytes(UTF_8));
  }

  private Evidence read(byte[] bytes) {
    Evidence.Builder evidence = new Evidence.Builder(warnings::add);
    DumpFiles.read(TraceInput.of("saved", new ByteArrayInputStream(bytes)), evidence);
    return evidence.build(null);
  }
}
