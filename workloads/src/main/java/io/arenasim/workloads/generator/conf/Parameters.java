package io.arenasim.workloads.generator.conf;

import io.arenasim.engine.input.Names;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Replaces each {@code ${name}} by the top-level value of that name, and by nothing else. */
public final class Parameters {
  private static final Pattern USE = Pattern.compile("\\$\\{\\s*([^}]{0,200}?)\\s*}");
  private static final int MAX_DEPTH = 16;
  private static final long MAX_CHARS = 1 << 22;

  private final Node.Fields root;
  private long chars;

  private Parameters(Node.Fields root) {
    this.root = root;
  }

  public static Node.Fields substitute(Node.Fields root) {
    return new Parameters(root).replace(root, 0).fields();
  }

  /** The names that {@code node} uses, defined or not. */
  public static Set<String> usedBy(Node node) {
    Set<String> names = new TreeSet<>();
    if (node instanceof Node.Text text) {
      USE.matcher(text.value()).results().forEach(use -> names.add(pathOf(use.group(1))[0]));
    } else {
      Collection<Node> parts =
          node instanceof Node.Fields fields ? fields.values().values() : node.items();
      parts.forEach(part -> names.addAll(usedBy(part)));
    }
    return names;
  }

  private Node replace(Node node, int depth) {
    chars += node instanceof Node.Text text ? text.value().length() + 8 : 8;
    if (depth > MAX_DEPTH || chars > MAX_CHARS) {
      throw node.bad("parameters refer to each other in a circle, or expand too far");
    }
    if (node instanceof Node.Fields fields) {
      Map<String, Node> values = new LinkedHashMap<>();
      fields.values().forEach((key, value) -> values.put(key, replace(value, depth)));
      return new Node.Fields(node.place(), values);
    }
    if (node instanceof Node.Items items) {
      return new Node.Items(
          node.place(), items.values().stream().map(item -> replace(item, depth)).toList());
    }
    Matcher uses = USE.matcher(node.text());
    if (uses.matches()) {
      return valueOf(uses.group(1), node, depth);
    }
    return new Node.Text(
        node.place(),
        uses.replaceAll(
            use -> Matcher.quoteReplacement(valueOf(use.group(1), node, depth).text())));
  }

  private Node valueOf(String name, Node user, int depth) {
    Node value = root;
    for (String key : pathOf(name)) {
      Map<String, Node> known = value instanceof Node.Fields fields ? fields.values() : Map.of();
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
