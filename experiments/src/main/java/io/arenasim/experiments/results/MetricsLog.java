package io.arenasim.experiments.results;

import io.arenasim.arenas.globals.ArenaEvent;
import io.arenasim.engine.Address;
import io.arenasim.experiments.json.JsonText;
import io.arenasim.experiments.sampling.Snapshot;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.apache.commons.lang3.StringUtils;

/** Makes the lines of {@code metrics.jsonl} from a run's snapshots and events. */
public final class MetricsLog {
  /** Threads that share too few arenas can switch at almost every call. */
  private static final long MAX_SWITCHES_LOGGED = 10_000;

  private final List<MetricsOutput> outputs;
  private final IntFunction<Optional<String>> nodeOf;
  private ArenaRows arenaRows = new ArenaRows();
  private long switches;
  private long rows;

  /** {@code nodeOf} names the node of the actor at an address, if the run uses a cluster. */
  public MetricsLog(List<MetricsOutput> outputs, IntFunction<Optional<String>> nodeOf) {
    this.outputs = outputs;
    this.nodeOf = nodeOf;
    log(Address.KERNEL, new MetricsRow.Start(MetricsRow.FORMAT));
  }

  /** A line of metrics with the key {@code node} added. */
  public static String withNode(String line, String node) {
    return StringUtils.substringBeforeLast(line, "}") + ",\"node\":" + JsonText.compact(node) + "}";
  }

  public void logEvent(ArenaEvent event) {
    if (event.isCreation() || ++switches <= MAX_SWITCHES_LOGGED) {
      log(Address.arena(event.arena()), MetricsRow.of(event));
    }
  }

  public void logSnapshot(Snapshot now, boolean isLast) {
    arenaRows.at(now, isLast).forEach(row -> log(Address.arena((int) row.arena()), row));
    log(Address.KERNEL, new MetricsRow.ProcessSampled(ProcessState.of(now)));
  }

  /** The run starts again. It will repeat its rows so far, which are then not written twice. */
  public void rewind() {
    arenaRows = new ArenaRows();
    switches = 0;
    rows = 1;
  }

  private void log(int subject, MetricsRow row) {
    String plain = JsonText.compact(row);
    String line = nodeOf.apply(subject).map(node -> withNode(plain, node)).orElse(plain);
    rows++;
    outputs.forEach(output -> output.write(rows, line));
  }
}
