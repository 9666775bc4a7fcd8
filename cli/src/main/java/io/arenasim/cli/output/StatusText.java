package io.arenasim.cli.output;

import io.arenasim.cluster.watch.ClusterStatus;
import io.arenasim.cluster.watch.ClusterStatus.JobStatus;
import io.arenasim.cluster.watch.ClusterStatus.NodeStatus;
import io.arenasim.io.Quantities;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** A cluster's status for people: a row for each node, and under it a line for each run. */
public final class StatusText {
  private StatusText() {}

  public static String of(ClusterStatus status) {
    List<NodeStatus> nodes = status.nodes();
    String row =
        "%-"
            + width(nodes, NodeStatus::address)
            + "s  %-"
            + width(nodes, NodeStatus::version)
            + "s  %5s  %s%n";
    StringBuilder text = new StringBuilder(row.formatted("node", "version", "lanes", "state"));
    for (NodeStatus node : nodes) {
      String lanes = node.lanes() == 0 ? "?" : String.valueOf(node.lanes());
      text.append(row.formatted(node.address(), node.version(), lanes, node.state()));
      node.jobs().forEach(job -> text.append("  ").append(describe(job)).append('\n'));
    }
    text.append(
        "nodes: %d; lanes: %d; runs under way: %d; launchers: %s%n"
            .formatted(
                nodes.size(),
                nodes.stream().mapToInt(NodeStatus::lanes).sum(),
                nodes.stream().mapToInt(node -> node.jobs().size()).sum(),
                status.launchers().isEmpty() ? "none" : String.join(", ", status.launchers())));
    return text.toString();
  }

  private static String describe(JobStatus job) {
    Double progress = job.progress();
    return String.format(
        Locale.ROOT,
        "%s: %s%,d calls, %s simulated in %s",
        job.name().replaceAll("\\p{Cc}", "?"),
        progress == null ? "" : (int) (100 * progress) + "%, ",
        job.calls(),
        Quantities.formatNs(job.virtualNs()),
        Quantities.formatNs(job.wallNs()));
  }

  private static int width(List<NodeStatus> nodes, Function<NodeStatus, String> cell) {
    return nodes.stream().map(cell).mapToInt(String::length).reduce("version".length(), Math::max);
  }
}
