package io.arenasim.workloads.generator.conf;

import com.typesafe.config.ConfigUtil;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Writes {@link ConfNode}s as HOCON that reads back the same, in the style of the presets. */
public final class ConfWriter {
  private static final Pattern BARE_KEY = Pattern.compile("(?!include$)[a-z][\\w-]*");
  private static final Pattern BARE_TEXT =
      Pattern.compile("(?!null$)\\w[\\w.%-]*|\\$\\{[\\w.-]{1,200}}");

  private ConfWriter() {}

  public static String write(ConfNode.Fields fields) {
    StringBuilder text = new StringBuilder();
    fields.values().forEach((key, value) -> text.append(field(key, value, "")).append('\n'));
    return text.toString();
  }

  private static String field(String key, ConfNode value, String indent) {
    return quoted(key, BARE_KEY)
        + (value instanceof ConfNode.Fields ? " " : " = ")
        + value(value, indent, false);
  }

  private static String value(ConfNode node, String indent, boolean isItem) {
    String inner = indent + "  ";
    if (node instanceof ConfNode.Items items) {
      List<String> parts = items.values().stream().map(item -> value(item, inner, true)).toList();
      return onLines("[", parts, indent, "]");
    }
    if (node instanceof ConfNode.Fields fields) {
      String nested = isItem ? indent : inner;
      List<String> parts = new ArrayList<>();
      fields.values().forEach((key, value) -> parts.add(field(key, value, nested)));
      return isItem ? "{ " + String.join(", ", parts) + " }" : onLines("{", parts, indent, "}");
    }
    return quoted(node.text(), BARE_TEXT);
  }

  private static String onLines(String open, List<String> parts, String indent, String close) {
    StringBuilder text = new StringBuilder(open);
    parts.forEach(part -> text.append('\n').append(indent).append("  ").append(part));
    return text.append('\n').append(indent).append(close).toString();
  }

  private static String quoted(String text, Pattern bare) {
    return bare.matcher(text).matches() ? text : ConfigUtil.quoteString(text);
  }
}
