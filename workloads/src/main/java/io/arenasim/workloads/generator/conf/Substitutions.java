package io.arenasim.workloads.generator.conf;

import io.arenasim.io.Names;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Replaces each {@code ${name}} by the top-level value of that name, and by nothing else. */
public final class Substitutions {
  private static final Pattern USE = Pattern.compile("\\$\\{\\s*([^}]{0,200}?)\\s*}");
  private static final int MAX_DEPTH = 16;
  private static final long MAX_CHARS = 1 << 22;

  private final ConfNode.Fields root;
  private long chars;

  private Substitutions(ConfNode.Fields root) {
    this.root = root;
  }

  public static ConfNode.Fields substitute(ConfNode.Fields root) {
    return new Substitutions(root).replace(root, 0).fields();
  }

  /** The names that {@code node} uses, defined or not. */
  public static Set<String> usedBy(ConfNode node) {
    Set<String> names = new TreeSet<>();
    if (node instanceof ConfNode.Text text) {
      USE.matcher(text.value()).results().forEach(use -> names.add(pathOf(use.group(1))[0]));
    } else {
      Collection<ConfNode> parts =
          node instanceof ConfNode.Fields fields ? fields.values().values() : node.items();
      parts.forEach(part -> names.addAll(usedBy(part)));
    }
    return names;
  }

  private ConfNode replace(ConfNode node, int depth) {
    chars += node instanceof ConfNode.Text text ? text.value().length() + 8 : 8;
    if (depth > MAX_DEPTH || chars > MAX_CHARS) {
      throw node.bad("parameters refer to each other in a circle, or expand too far");
    }
    if (node instanceof ConfNode.Fields fields) {
      Map<String, ConfNode> values = new LinkedHashMap<>();
      fields.values().forEach((key, value) -> values.put(key, replace(value, depth)));
      return new ConfNode.Fields(node.place(), values);
    }
    if (node instanceof ConfNode.Items items) {
      return new ConfNode.Items(
          node.place(), items.values().stream().map(item -> replace(item, depth)).toList());
    }
    Matcher uses = USE.matcher(node.text());
    if (uses.matches()) {
      return valueOf(uses.group(1), node, depth);
    }
    return new ConfNode.Text(
        node.place(),
        uses.replaceAll(
            use -> Matcher.quoteReplacement(valueOf(use.group(1), node, depth).text())));
  }

  private ConfNode valueOf(String name, ConfNode user, int depth) {
    ConfNode value = root;
    for (String key : pathOf(name)) {
      Map<String, ConfNode> known =
          value instanceof ConfNode.Fields fields ? fields.values() : Map.of();
      value = known.get(key);
      if (value == null) {
        throw Names.unknown("parameter", name, known.keySet()).at(user.place());
      }
    }
    return replace(value, depth + 1);
  }

  private static String[] pathOf(String name) {
    return name.toLowerCase(Locale.ROOT).split("\\.", -1);
  }
}
