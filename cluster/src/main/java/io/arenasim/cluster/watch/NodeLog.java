package io.arenasim.cluster.watch;

import io.arenasim.cluster.net.Endpoint;
import io.arenasim.cluster.wire.Message.Peer;
import io.arenasim.cluster.wire.Message.RunningJob;
import io.arenasim.experiments.json.JsonText;
import io.arenasim.io.Quantities;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a node tells its operator: a line for each event, as text or as a JSON object. */
public final class NodeLog {
  private static final int FORMAT = 1;

  private final Consumer<String> lines;
  private final boolean isJson;

  /** {@code lines} is called from any thread. */
  public NodeLog(Consumer<String> lines, boolean isJson) {
    this.lines = lines;
    this.isJson = isJson;
  }

  public void servesMetrics(Endpoint endpoint) {
    String url = "http://" + endpoint + "/metrics";
    write("serving_metrics", "serving metrics at " + url, Map.of("url", url));
  }

  /** The node cannot join yet, and keeps trying. */
  public void waits(String reason) {
    write("waiting", "waiting: " + reason, Map.of("reason", reason));
  }

  public void isReady(Endpoint endpoint, int lanes, long nodes) {
    write(
        "ready",
        "node %s is ready (lanes: %d; nodes in its cluster: %d)".formatted(endpoint, lanes, nodes),
        Map.of("address", endpoint.toString(), "lanes", lanes, "nodes", nodes));
  }

  /** The node starts afresh, because the others removed it or its seed is in another cluster. */
  public void rejoins() {
    write("rejoining", "apart from the cluster; joining again", Map.of());
  }

  public void stops() {
    write("stopping", "stopping", Map.of());
  }

  public void receivedTrace(String hash, long sizeBytes) {
    write(
        "trace_received",
        "received trace " + hash + " (" + Quantities.formatBytes(sizeBytes) + ")",
        Map.of("hash", hash, "size_bytes", sizeBytes));
  }

  void memberChanged(String event, Peer member, String change) {
    String role = member.isNode() ? "node" : "launcher";
    write(
        event,
        role + " " + member.address() + " " + change,
        Map.of("address", member.address(), "role", role));
  }

  void runStarted(long id, RunningJob job) {
    write(
        "run_started",
        "started a run for " + job.launcher() + ": " + job.name(),
        fieldsOf(id, job));
  }

  void runEnded(long id, RunningJob job, Activity.Outcome outcome, @Nullable String reason) {
    Map<String, Object> fields = fieldsOf(id, job);
    String word = outcome.name().toLowerCase(Locale.ROOT);
    fields.put("outcome", word);
    fields.put("wall_ns", job.wallNs());
    fields.put("calls", job.progress().calls());
    if (reason != null) {
      fields.put("reason", reason);
    }
    String message =
        "%s a run for %s in %s: %s%s"
            .formatted(
                word,
                job.launcher(),
                Quantities.formatNs(job.wallNs()),
                job.name(),
                reason == null ? "" : ": " + reason);
    write("run_ended", message, fields);
  }

  private static Map<String, Object> fieldsOf(long id, RunningJob job) {
    return new HashMap<>(Map.of("id", id, "name", job.name(), "launcher", job.launcher()));
  }

  private void write(String event, String message, Map<String, Object> fields) {
    Instant now = Instant.now();
    if (isJson) {
      Map<String, Object> line = new LinkedHashMap<>();
      line.put("format", FORMAT);
      line.put("time", now.truncatedTo(ChronoUnit.MILLIS).toString());
      line.put("event", event);
      line.put("message", message);
      line.putAll(new TreeMap<>(fields));
      lines.accept(JsonText.compact(line));
    } else {
      // A run's name is the launcher's text, and must not be able to forge a line.
      lines.accept(now.truncatedTo(ChronoUnit.SECONDS) + " " + message.replaceAll("\\p{Cc}", "?"));
    }
  }
}
