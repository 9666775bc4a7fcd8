package io.arenasim.cluster.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.experiments.json.JsonText;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Says in each row of metrics.jsonl which node it comes from. */
public final class NodeLabels {
  private NodeLabels() {}

  /** Writes {@code metrics} to {@code file}, adding the key {@code node} to each row. */
  public static void copy(InputStream metrics, Path file, UnaryOperator<String> nodeOfRow)
      throws IOException {
    Map<String, String> endings = new HashMap<>();
    BufferedReader rows = new BufferedReader(new InputStreamReader(metrics, UTF_8));
    try (Writer out = Files.newBufferedWriter(file)) {
      for (String row = rows.readLine(); row != null; row = rows.readLine()) {
        out.append(row, 0, Math.max(0, row.lastIndexOf('}')));
        out.append(
            endings.computeIfAbsent(
                nodeOfRow.apply(row), node -> ",\"node\":" + JsonText.compact(node) + "}\n"));
      }
    }
  }
}
