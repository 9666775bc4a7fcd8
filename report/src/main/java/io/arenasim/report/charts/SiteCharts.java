package io.arenasim.report.charts;

import io.arenasim.experiments.results.RunDetails;
import io.arenasim.experiments.sites.Site;
import io.arenasim.experiments.sites.SiteFigures;
import io.arenasim.experiments.sites.SiteMeasure;
import io.arenasim.experiments.sites.SizeClass;
import io.arenasim.experiments.sites.TopSite;
import io.arenasim.io.Texts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * The flame graph, the table of sites and the histogram of sizes, at a bounded size.
 *
 * @param flames each frame before those that it calls; the first stands for all sites
 */
public record SiteCharts(
    long atNs, List<Flame> flames, List<NamedSite> rows, List<SizeClass> sizes) {
  private static final SiteMeasure[] MEASURES = SiteMeasure.values();
  private static final int FLAMES_PER_MEASURE = 1000;
  private static final int ROWS_PER_MEASURE = 20;
  private static final int MAX_DEPTH = 320;
  private static final int MAX_NAME_CHARS = 160;
  private static final int MAX_SIZE_CLASSES = 65;

  /**
   * A frame, with the totals of all sites at and below it.
   *
   * @param values by {@link SiteMeasure}
   */
  public record Flame(String name, int depth, long[] values) {}

  /** A row of the table. */
  public record NamedSite(String name, SiteFigures figures) {}

  private static final class Node {
    final Map<String, Node> callees = new TreeMap<>();
    final long[] values = new long[MEASURES.length];
  }

  public static SiteCharts of(RunDetails details) {
    List<Site> sites = details.sites();
    Node root = new Node();
    sites.forEach(site -> add(site, root));
    List<Flame> all = new ArrayList<>();
    flatten("all", root, 0, all);
    Set<Flame> widest = new HashSet<>();
    Set<Site> leading = new HashSet<>();
    for (SiteMeasure measure : MEASURES) {
      // A caller is at least as wide as those that it calls and comes first, so it is never lost.
      all.stream()
          .filter(flame -> flame.values()[measure.ordinal()] > 0)
          .sorted(Comparator.comparingLong(flame -> -flame.values()[measure.ordinal()]))
          .limit(FLAMES_PER_MEASURE)
          .forEach(widest::add);
      sites.stream()
          .filter(site -> measure.of(site.figures()) > 0)
          .sorted(Comparator.comparingLong(site -> -measure.of(site.figures())))
          .limit(ROWS_PER_MEASURE)
          .forEach(leading::add);
    }
    return new SiteCharts(
        details.sitesAtNs(),
        all.stream().filter(widest::contains).toList(),
        sites.stream()
            .filter(leading::remove)
            .map(site -> new NamedSite(TopSite.nameOf(site), site.figures()))
            .toList(),
        details.requestSizes().stream().limit(MAX_SIZE_CLASSES).toList());
  }

  private static void add(Site site, Node root) {
    Node node = root;
    for (int left = Math.min(site.frames().size(), MAX_DEPTH); ; left--) {
      for (SiteMeasure measure : MEASURES) {
        node.values[measure.ordinal()] += measure.of(site.figures());
      }
      if (left == 0) {
        return;
      }
      node = node.callees.computeIfAbsent(site.frames().get(left - 1), frame -> new Node());
    }
  }

  private static void flatten(String name, Node node, int depth, List<Flame> into) {
    into.add(new Flame(Texts.clip(name, MAX_NAME_CHARS), depth, node.values));
    node.callees.forEach((frame, callee) -> flatten(frame, callee, depth + 1, into));
  }
}
