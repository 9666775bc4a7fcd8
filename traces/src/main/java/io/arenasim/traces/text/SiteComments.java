package io.arenasim.traces.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.arenasim.traces.stacks.CallStacks;
import io.arenasim.traces.stacks.CodeLocation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The comments {@code # arenasim-site: SITE CALLER FRAME}, which may stand anywhere in a trace. A
 * further one for the same site adds the function that the last was inlined into.
 */
final class SiteComments {
  private static final Pattern COMMENT =
      Pattern.compile("(?i)#\\s*arenasim-site\\s*:\\s*(\\d{1,10})\\s+(\\d{1,10})\\s+(.+)");

  /** Simple readers of the format take lines of up to 255 bytes. */
  private static final int MAX_FRAME_BYTES = 200;

  final CallStacks stacks = new CallStacks();

  /** Any other comment is only a comment. */
  void read(String comment) {
    Matcher entry = COMMENT.matcher(comment);
    if (entry.matches()) {
      long site = Long.parseLong(entry.group(1));
      CallStacks.Entry earlier = stacks.entry((int) site);
      List<String> frames =
          new ArrayList<>(earlier == null ? List.of() : earlier.location().frames());
      frames.add(entry.group(3));
      stacks.define(site, Long.parseLong(entry.group(2)), CodeLocation.named(frames));
    }
  }

  static void write(CallStacks stacks, Consumer<String> lines) {
    for (int site : stacks.sites()) {
      CallStacks.Entry entry = requireNonNull(stacks.entry(site));
      for (String frame : entry.location().frames()) {
        lines.accept(
            "# arenasim-site: " + site + " " + entry.caller() + " " + shortened(frame) + "\n");
      }
    }
  }

  /** Keeps the start and the end, where the function's name and its line are. */
  private static String shortened(String frame) {
    String text = frame;
    for (int kept = MAX_FRAME_BYTES / 2; text.getBytes(UTF_8).length > MAX_FRAME_BYTES; kept--) {
      int half = Math.min(kept, frame.length() / 2);
      text = frame.substring(0, half) + "..." + frame.substring(frame.length() - half);
    }
    return text;
  }
}
