package io.arenasim.experiments.sites;

import static io.arenasim.io.Quantities.formatBytes;

import io.arenasim.io.Texts;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Names in a sentence the site that pins the most, or else the one that holds the most. */
public final class TopSite {
  /** Below either of these, pinned memory is not worth a change of code. */
  private static final long NOTABLE_BYTES = 256 << 10;

  private static final int NOTABLE_PERCENT_OF_LIVE = 2;
  private static final int MANY_SITES = 20;
  private static final int NAMED_FRAMES = 2;
  private static final int MOST_CALLERS_TRIED = 6;
  private static final int MOST_SITES_GROUPED = 1000;
  private static final int LONGEST_FRAME = 120;

  /** Code that allocates for its caller, and says nothing of the program. */
  private static final Pattern LIBRARY_FRAME =
      Pattern.compile(
          "(\\S+ )?(operator new|std::|__gnu_cxx::|<?(alloc|core)::|__rust_|__rdl_|_*(GI_+)?strn?dup\\b)"
              + "|\\w*(?i:[mc]alloc|realloc)\\w* ");

  private TopSite() {}

  /** Empty if the program held no block. */
  public static String sentence(SiteTable table) {
    long notableBytes =
        Math.max(NOTABLE_BYTES, table.total(SiteMeasure.LIVE) / 100 * NOTABLE_PERCENT_OF_LIVE);
    Optional<Site> pinning = table.top(SiteMeasure.PINNED);
    if (pinning.isPresent() && table.total(SiteMeasure.PINNED) >= notableBytes) {
      return pinned(pinning.get(), table);
    }
    return table
        .top(SiteMeasure.LIVE)
        .map(
            site ->
                "Live blocks pin little free memory. The site that holds the most is "
                    + nameOf(site, table)
                    + ", with "
                    + formatBytes(site.figures().liveBytes())
                    + " in "
                    + blocksOf(site.figures())
                    + ".")
        .orElse("");
  }

  private static String pinned(Site site, SiteTable table) {
    SiteFigures figures = site.figures();
    long totalBytes = table.total(SiteMeasure.PINNED);
    if (figures.pinnedBytes() < totalBytes / MANY_SITES) {
      return "Many sites share "
          + formatBytes(totalBytes)
          + " of pinned free memory. The largest share, "
          + formatBytes(figures.pinnedBytes())
          + ", is that of "
          + nameOf(site, table)
          + "."
          + commonCaller(site, table);
    }
    String sentence =
        "The site that pins the most is "
            + nameOf(site, table)
            + ": with "
            + blocksOf(figures)
            + " it keeps "
            + formatBytes(figures.pinnedBytes())
            + " of free memory resident";
    if (figures.pinnedAloneBytes() >= figures.pinnedBytes() / 10 * 9) {
      return sentence + ", which would go back to the kernel if it allocated elsewhere.";
    }
    return sentence
        + ", as its share of "
        + formatBytes(totalBytes)
        + ". Other sites or cached chunks pin the same memory, so moving this one alone gives back "
        + (figures.pinnedAloneBytes() == 0 ? "nothing" : formatBytes(figures.pinnedAloneBytes()))
        + "."
        + commonCaller(site, table);
  }

  /** An object is often several blocks from neighbouring lines, which only move together. */
  private static String commonCaller(Site top, SiteTable table) {
    List<Site> pinning =
        table
            .all()
            .takeWhile(site -> site.figures().pinnedBytes() > 0)
            .limit(MOST_SITES_GROUPED)
            .toList();
    for (String frame : tellingFrames(top).stream().limit(MOST_CALLERS_TRIED).toList()) {
      String function = frame.substring(0, frame.lastIndexOf(" (") + 1);
      List<Site> under =
          pinning.stream()
              .filter(
                  site -> site.frames().stream().anyMatch(each -> each.startsWith(function + "(")))
              .toList();
      long bytes = under.stream().mapToLong(site -> site.figures().pinnedBytes()).sum();
      if (under.size() > 1 && bytes >= table.total(SiteMeasure.PINNED) / 3 * 2) {
        return " Together, "
            + under.size()
            + " sites under "
            + Texts.clip(function.strip(), LONGEST_FRAME)
            + " pin "
            + formatBytes(bytes)
            + ".";
      }
    }
    return "";
  }

  private static String nameOf(Site site, SiteTable table) {
    return table.namesCode() ? nameOf(site) : site.frames().get(site.frames().size() - 1);
  }

  /** The innermost frames that tell something of the program. */
  public static String nameOf(Site site) {
    return String.join(
        " in ",
        tellingFrames(site).stream()
            .limit(NAMED_FRAMES)
            .map(frame -> Texts.clip(frame, LONGEST_FRAME))
            .toList());
  }

  private static List<String> tellingFrames(Site site) {
    List<String> telling =
        site.frames().stream()
            .dropWhile(frame -> LIBRARY_FRAME.matcher(frame).lookingAt())
            .toList();
    return telling.isEmpty() ? site.frames() : telling;
  }

  private static String blocksOf(SiteFigures site) {
    String noun = site.liveBlocks() == 1 ? "block" : "blocks";
    return String.format(
        Locale.ROOT, "%,d %s of %s", site.liveBlocks(), noun, SiteTable.sizesOf(site));
  }
}
