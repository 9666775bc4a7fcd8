package io.arenasim.experiments.sites;

import java.io.IOException;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;

/** Writes what flame graph viewers read: a line for each stack, outermost frame first. */
public final class FoldedStacks {
  private FoldedStacks() {}

  public static void write(SiteTable table, SiteMeasure measure, Writer out) throws IOException {
    for (Iterator<Site> sites = table.all().iterator(); sites.hasNext(); ) {
      Site site = sites.next();
      long value = measure.of(site.figures());
      List<String> frames = site.frames();
      for (int at = frames.size() - 1; at >= 0 && value > 0; at--) {
        // The format has no way to quote its separator.
        out.write(frames.get(at).replace(';', ',') + (at > 0 ? ";" : " " + value + "\n"));
      }
    }
  }
}
