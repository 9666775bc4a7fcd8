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
  private static final int NAMED_FRAMES = 2;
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
        + formatBytes(table.total(SiteMeasure.PINNED))
        + ". Other sites or cached chunks pin the same memory, so moving this one alone gives back "
        + (figures.pinnedAloneBytes() == 0 ? "nothing" : formatBytes(figures.pinnedAloneBytes()))
        + ".";
  }

  private static String nameOf(Site site, SiteTable table) {
    return table.namesCode() ? nameOf(site) : site.frames().get(site.frames().size() - 1);
  }

  /** The innermost frames that tell something of the program. */
  public static String nameOf(Site site) {
    List<String> frames = site.frames();
    List<String> telling =
        frames.stream().dropWhile(frame -> LIBRARY_FRAME.matcher(frame).lookingAt()).toList();
    return String.join(
        " in ",
        (telling.isEmpty() ? frames : telling)
            .stream().limit(NAMED_FRAMES).map(frame -> Texts.clip(frame, LONGEST_FRAME)).toList());
  }

  private static String blocksOf(SiteFigures site) {
    String noun = site.liveBlocks() == 1 ? "block" : "blocks";
    return String.format(
        Locale.ROOT, "%,d %s of %s", site.liveBlocks(), noun, SiteTable.sizesOf(site));
  }
}
