package io.arenasim.cli.diagnose;

import io.arenasim.cli.output.ShellWords;
import io.arenasim.host.diagnose.DumpFormat;
import io.arenasim.host.diagnose.Evidence;
import io.arenasim.host.diagnose.MallocTotals;
import io.arenasim.host.diagnose.ResidentMemory;
import io.arenasim.host.diagnose.RunningProcess;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What {@code diagnose} found, in the shape of its JSON. What the inputs do not tell is null. */
public record ProcessDiagnosis(
    int format,
    List<String> inputs,
    String verdict,
    String answer,
    boolean worthRecording,
    @Nullable Long pid,
    @Nullable Integer threads,
    @Nullable Integer stacks,
    @Nullable String glibc,
    @Nullable Long arenaLimit,
    @Nullable List<String> settings,
    int heaps,
    @Nullable Integer arenas,
    @Nullable Long rssBytes,
    @Nullable Long peakRssBytes,
    ResidentMemory.@Nullable Parts rss,
    @Nullable Long hugePageBytes,
    @Nullable Long hugePageBytesInHeaps,
    @Nullable Long swapBytes,
    @Nullable Long systemBytes,
    @Nullable Long freeBytes,
    @Nullable Long freeResidentBytes,
    @Nullable Long mappedBytes,
    @Nullable List<ResidentMemory.HeapRegion> threadHeaps,
    @Nullable List<MallocTotals.ArenaUse> arenaList,
    List<String> cannotTell,
    List<NextStep> next) {

  private static final int FORMAT = 1;
  private static final int LONGEST_COMMAND = 300;

  /** A command to type, and what it is for. */
  public record NextStep(String purpose, String command) {}

  public static ProcessDiagnosis of(Evidence evidence) {
    MallocVerdict verdict = MallocVerdict.of(evidence);
    Optional<RunningProcess> process = Optional.ofNullable(evidence.process());
    Optional<ResidentMemory> memory = Optional.ofNullable(evidence.memory());
    Optional<MallocTotals> malloc = Optional.ofNullable(evidence.malloc());
    boolean isGlibc = verdict.kind() != MallocVerdict.Kind.OTHER_ALLOCATOR;
    return new ProcessDiagnosis(
        FORMAT,
        evidence.formats().stream().map(DumpFormat::toString).toList(),
        verdict.kind().word,
        verdict.sentence(),
        verdict.kind().isWorthRecording,
        process.map(RunningProcess::pid).orElse(null),
        process.map(RunningProcess::threads).orElse(null),
        memory.map(ResidentMemory::stacks).orElse(null),
        glibcOf(evidence).orElse(null),
        process
            .filter(running -> isGlibc)
            .map(running -> running.arenaLimit().arenas())
            .orElse(null),
        process.map(RunningProcess::settings).orElse(null),
        memory
            .map(ResidentMemory::threadHeapCount)
            .or(() -> malloc.map(MallocTotals::threadHeaps))
            .orElseThrow(),
        malloc.map(totals -> totals.arenas().size()).orElse(null),
        memory.map(resident -> resident.rss().total()).orElse(null),
        process.map(RunningProcess::peakRssBytes).orElse(null),
        memory.map(ResidentMemory::rss).orElse(null),
        memory.map(ResidentMemory::hugePageBytes).orElse(null),
        memory.map(ResidentMemory::hugePageBytesInHeaps).orElse(null),
        memory.map(ResidentMemory::swapBytes).orElse(null),
        malloc.map(MallocTotals::systemBytes).orElse(null),
        malloc.map(MallocTotals::freeBytes).orElse(null),
        malloc
            .flatMap(
                totals ->
                    memory.map(resident -> MallocVerdict.freeResidentBytes(resident.rss(), totals)))
            .orElse(null),
        malloc.map(MallocTotals::mappedBytes).orElse(null),
        memory.map(ResidentMemory::threadHeaps).orElse(null),
        malloc.map(MallocTotals::arenas).orElse(null),
        isGlibc ? unknowns(evidence) : List.of("How much of that allocator's memory is free."),
        nextSteps(evidence, verdict.kind()));
  }

  /** Before 2.34 the library's name has the version in it. */
  private static Optional<String> glibcOf(Evidence evidence) {
    return Optional.ofNullable(evidence.process())
        .map(RunningProcess::glibc)
        .or(
            () ->
                Optional.ofNullable(evidence.memory())
                    .flatMap(memory -> memory.library("libc-(\\d+\\.\\d+)")));
  }

  private static List<String> unknowns(Evidence evidence) {
    List<String> unknowns = new ArrayList<>();
    ResidentMemory memory = evidence.memory();
    if (evidence.malloc() == null) {
      unknowns.add(
          "How much of the heaps is free, and which other mappings are malloc's large blocks. malloc_info tells.");
    }
    if (memory == null) {
      unknowns.add("What is resident, and what the rest of the process holds. smaps tells.");
    } else if (!memory.heapsAreCertain() && memory.threadHeapCount() > 0) {
      unknowns.add("Whether each thread heap is really one: they were told by their shape alone.");
    }
    if (memory != null && memory.hugePageBytes() == null) {
      unknowns.add("Whether huge pages swell the heaps. smaps tells.");
    }
    if (evidence.formats().contains(DumpFormat.MALLOC_STATS)) {
      unknowns.add(
          "Sizes of 4 GiB and more, which malloc_stats wraps round, and the exact count of heaps.");
    }
    if (evidence.process() == null) {
      unknowns.add(
          "The threads"
              + (glibcOf(evidence).isEmpty() ? ", the glibc version" : "")
              + " and the arena limit. The running process tells.");
    } else {
      unknowns.add("Whether the program has changed its settings with mallopt.");
    }
    unknowns.add(
        "Which code holds or pins the memory, and which setting would help. A recording tells.");
    return unknowns;
  }

  private static List<NextStep> nextSteps(Evidence evidence, MallocVerdict.Kind kind) {
    List<NextStep> steps = new ArrayList<>();
    RunningProcess process = evidence.process();
    ResidentMemory memory = evidence.memory();
    String pid = process == null ? "PID" : Long.toString(process.pid());
    boolean isJava = memory != null && memory.library("(libjvm)").isPresent();
    if (kind.isWorthRecording) {
      steps.add(
          new NextStep(
              "To find the cause, the code and the remedy",
              "arenasim record --stacks -o app.rec -- "
                  + commandOf(process)
                  + " && arenasim run app.rec"));
    } else if (kind == MallocVerdict.Kind.OTHER_ALLOCATOR) {
      steps.add(
          new NextStep(
              "To compare allocators, with no LD_PRELOAD set",
              "arenasim trial --preload jemalloc --preload tcmalloc --preload mimalloc -- "
                  + commandOf(process)));
    } else if (isJava) {
      steps.add(
          new NextStep("To see how much is Java's own heap", "jcmd " + pid + " GC.heap_info"));
    } else {
      steps.add(
          new NextStep(
              "To list the largest mappings", "pmap -x " + pid + " | sort -n -k 3 | tail"));
    }
    if (isJava && evidence.malloc() == null && kind != MallocVerdict.Kind.OTHER_ALLOCATOR) {
      steps.add(
          new NextStep(
              "To see with no restart how much is free, by giving it back",
              "jcmd " + pid + " System.trim_native_heap"));
    }
    if (memory == null) {
      steps.add(
          new NextStep(
              "To see what is resident, give the process beside this file",
              "arenasim diagnose PID FILE"));
    }
    return steps;
  }

  private static String commandOf(@Nullable RunningProcess process) {
    List<String> words = process == null ? List.of("") : process.command();
    String command = ShellWords.join(words.get(0), words.subList(1, words.size()));
    // A server may have written a title over its command line.
    boolean isTypable =
        words.get(0).matches("[^\\s:]+")
            && command.length() <= LONGEST_COMMAND
            && !command.matches("(?s).*[\\p{Cc}\\p{Cf}\ufffd].*");
    return isTypable ? command : "COMMAND";
  }
}
