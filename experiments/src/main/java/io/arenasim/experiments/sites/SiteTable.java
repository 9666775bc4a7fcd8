package io.arenasim.experiments.sites;

import io.arenasim.threads.sites.SiteCounters;
import io.arenasim.threads.sites.SiteKeys;
import io.arenasim.traces.stacks.CallStacks;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Every site of a run, with those that pin the most first. */
public final class SiteTable {
  /** {@code details.json} lists this many sites for each measure, and sums up the others. */
  static final int LISTED_PER_MEASURE = 200;

  /** Of two sites that pin the same, the one that holds less is the easier to move. */
  private static final Comparator<Row> RANK =
      Comparator.<Row>comparingLong(row -> -row.figures().pinnedBytes())
          .thenComparing(row -> !row.isProgramsOwn())
          .thenComparingLong(
              row -> row.figures().liveBytes() * (row.figures().pinnedBytes() > 0 ? 1 : -1))
          .thenComparingLong(row -> -row.figures().calls())
          .thenComparingLong(row -> Math.abs((long) row.key()))
          .thenComparingInt(Row::key);

  private record Row(int key, SiteFigures figures) {
    boolean isProgramsOwn() {
      return key != SiteKeys.CACHES && key != SiteKeys.NO_BLOCK;
    }
  }

  private final long atNs;
  private final CallStacks stacks;
  private final List<Row> rows;
  private final long[] requests = new long[SiteKeys.SIZE_CLASSES];

  public SiteTable(
      List<SiteCounters.Report> threads, SiteCensus moment, SiteCensus end, CallStacks stacks) {
    this.atNs = moment.atNs();
    this.stacks = stacks;
    Int2IntMap alike = stacks.firstAlike();
    Map<Integer, SiteFigures> byKey = new HashMap<>();
    BiConsumer<Integer, SiteFigures> add =
        (key, figures) ->
            byKey.merge(alike.getOrDefault((int) key, (int) key), figures, SiteFigures::plus);
    for (SiteCounters.Report thread : threads) {
      Stream.of(thread.rows()).forEach(row -> add.accept(row.key(), counted(row)));
      IntStream.range(0, requests.length).forEach(at -> requests[at] += thread.requests()[at]);
    }
    moment.byKey().forEach((key, held) -> add.accept(key, held(held)));
    end.byKey()
        .forEach(
            (key, held) ->
                add.accept(key, new SiteFigures(0, 0, 0, 0, 0, 0, 0, held.liveBytes(), 0)));
    rows =
        byKey.entrySet().stream()
            .filter(entry -> !entry.getValue().equals(SiteFigures.ZERO))
            .map(entry -> new Row(entry.getKey(), entry.getValue()))
            .sorted(RANK)
            .toList();
  }

  /** When the sites held and pinned what the table says. */
  public long atNs() {
    return atNs;
  }

  /** Whether sites are places in the code, and not merely threads and sizes. */
  public boolean namesCode() {
    return rows.stream().anyMatch(row -> row.key() > 0);
  }

  /** Stacks are spelt out only as the stream reaches them, since there may be millions. */
  public Stream<Site> all() {
    return rows.stream().map(this::siteOf);
  }

  public long total(SiteMeasure measure) {
    return rows.stream().map(Row::figures).mapToLong(measure::of).sum();
  }

  /** The program's own site that has the most of this measure, if any has some. */
  public Optional<Site> top(SiteMeasure measure) {
    return rows.stream()
        .filter(row -> row.isProgramsOwn() && measure.of(row.figures()) > 0)
        .min(descending(measure))
        .map(this::siteOf);
  }

  /** The sites that lead by any measure, and then one entry for all the others. */
  public List<Site> listed() {
    Set<Row> leading = new HashSet<>();
    for (SiteMeasure measure : SiteMeasure.values()) {
      ranked(measure).limit(LISTED_PER_MEASURE).forEach(leading::add);
    }
    List<Site> listed =
        new ArrayList<>(rows.stream().filter(leading::contains).map(this::siteOf).toList());
    int others = rows.size() - leading.size();
    rows.stream()
        .filter(row -> !leading.contains(row))
        .map(Row::figures)
        .reduce(SiteFigures::plus)
        .ifPresent(sum -> listed.add(new Site(List.of("[" + others + " other sites]"), sum)));
    return listed;
  }

  /** From the smallest class that has a request to the largest. */
  public List<SizeClass> requestSizes() {
    int[] used = IntStream.range(0, requests.length).filter(at -> requests[at] > 0).toArray();
    return used.length == 0
        ? List.of()
        : IntStream.rangeClosed(used[0], used[used.length - 1])
            .mapToObj(at -> SizeClass.of(at, requests[at]))
            .toList();
  }

  /** Such as "48 B", or "2,048 to 4,095 B". */
  static String sizesOf(SiteFigures site) {
    String format = site.minBytes() == site.maxBytes() ? "%,d B" : "%,d to %,d B";
    return String.format(Locale.ROOT, format, site.minBytes(), site.maxBytes());
  }

  private Stream<Row> ranked(SiteMeasure measure) {
    return rows.stream().filter(row -> measure.of(row.figures()) > 0).sorted(descending(measure));
  }

  private static Comparator<Row> descending(SiteMeasure measure) {
    return Comparator.comparingLong(row -> -measure.of(row.figures()));
  }

  private Site siteOf(Row row) {
    List<String> frames =
        switch (row.key()) {
          case SiteKeys.CACHES -> List.of("[freed chunks in tcache and fastbins]");
          case SiteKeys.NO_BLOCK -> List.of("[malloc_trim, mallopt and threads' exits]");
          default ->
              row.key() > 0
                  ? stacks.frames(row.key())
                  : List.of(
                      "blocks of " + sizesOf(row.figures()),
                      "thread " + SiteKeys.threadOf(row.key()));
        };
    return new Site(frames, row.figures());
  }

  private static SiteFigures counted(SiteCounters.Row row) {
    long minBytes = Math.min(row.minBytes(), row.maxBytes());
    return new SiteFigures(row.calls(), minBytes, row.maxBytes(), 0, 0, 0, 0, 0, row.waitNs());
  }

  private static SiteFigures held(SiteCensus.Held held) {
    return new SiteFigures(
        0,
        0,
        0,
        held.blocks(),
        held.liveBytes(),
        held.pinnedBytes(),
        held.pinnedAloneBytes(),
        0,
        0);
  }
}
