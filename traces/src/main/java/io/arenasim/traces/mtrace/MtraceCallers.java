package io.arenasim.traces.mtrace;

import io.arenasim.traces.Call;
import io.arenasim.traces.stacks.CallStacks;
import io.arenasim.traces.stacks.CodeLocation;
import io.arenasim.traces.stacks.CodeLocation.CodeAddress;
import java.io.File;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes a site, one frame deep, of each caller {@code FILE:(SYMBOL+OFFSET)[ADDRESS]} in a log. */
final class MtraceCallers {
  private static final Pattern CALLER =
      Pattern.compile(
          "(?:(.{0,4096}):)?(?:\\(([^()]*)[-+]\\w+\\))?\\[(?:0[xX])?(\\p{XDigit}{1,16})]");

  final CallStacks stacks = new CallStacks();
  private final Map<String, Integer> sites = new HashMap<>();
  private final File log;

  MtraceCallers(String logName) {
    log = new File(logName).getAbsoluteFile();
  }

  /** The site of the caller with which this text begins. */
  int siteOf(String record) {
    return sites.computeIfAbsent(record.substring(0, record.lastIndexOf(']') + 1), this::define);
  }

  private int define(String text) {
    Matcher caller = CALLER.matcher(text);
    if (!caller.matches()) {
      return Call.NO_SITE;
    }
    String module = caller.group(1) == null ? "" : caller.group(1);
    long address = Long.parseUnsignedLong(caller.group(3), 16);
    String label = new CodeAddress(module, address).label();
    String frame = CodeLocation.frame(caller.group(2) == null ? "" : caller.group(2), label);
    int site = stacks.size() + 1;
    // The address is that after the call, which may belong to the next line.
    stacks.define(
        site,
        Call.NO_SITE,
        new CodeLocation(List.of(frame), new CodeAddress(find(module), address - 1)));
    return site;
  }

  /** A program is named as it was started, most likely from the folder of its log. */
  private String find(String module) {
    File besideLog = new File(log.getParentFile(), module);
    return !module.startsWith("/") && besideLog.isFile() ? besideLog.getPath() : module;
  }
}
