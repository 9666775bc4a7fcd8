package io.arenasim.experiments.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.jr.ob.JSON;
import io.arenasim.experiments.json.JsonText;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.commons.io.function.IOConsumer;

/**
 * Copies one run's metrics within a limit. If they are larger, neighbouring snapshots are joined,
 * so that sums over the run stay right, and later events are left out.
 */
final class ThinnedMetrics {
  private static final String ARENA = "{\"type\":\"arena\",";
  private static final String PROCESS = "{\"type\":\"process\",";
  private static final List<String> PER_INTERVAL =
      List.of(
          "interval_ns",
          "acquisitions",
          "contended",
          "wait_ns",
          "hold_ns",
          "futex_sleeps",
          "lock_tries_failed");

  /** Events may take one part in this many of a limit that is too small. */
  private static final int EVENT_PARTS = 4;

  /** A joined snapshot has larger numbers, and so longer lines. */
  private static final int JOINED_SIZE_PERCENT = 125;

  private final Path file;
  private final UnaryOperator<String> label;
  private final long limitBytes;
  private final Map<String, Map<String, Object>> joined = new LinkedHashMap<>();
  private long totalBytes;
  private long eventBytes;
  private long snapshotBytes;
  private long largestSnapshotBytes;
  private long snapshotsLeft;
  private long eventRoomBytes;
  private long snapshotRoomBytes;

  /** {@code label} turns a line of {@code file} into the line to write. */
  ThinnedMetrics(Path file, UnaryOperator<String> label, long limitBytes) {
    this.file = file;
    this.label = label;
    this.limitBytes = limitBytes;
  }

  void writeTo(Writer out) throws IOException {
    forEachLine(this::measure);
    if (totalBytes <= limitBytes) {
      forEachLine(line -> out.append(label.apply(line)).append('\n'));
      return;
    }
    eventRoomBytes = Math.min(eventBytes, limitBytes / EVENT_PARTS);
    snapshotRoomBytes = limitBytes - eventRoomBytes;
    long kept =
        Math.max(
            1, snapshotRoomBytes * 100 / JOINED_SIZE_PERCENT / Math.max(1, largestSnapshotBytes));
    long stride = Math.max(1, (snapshotsLeft + kept - 1) / kept);
    forEachLine(line -> thin(line, stride, out));
  }

  private void measure(String line) {
    long bytes = sizeOf(line);
    totalBytes += bytes;
    if (line.startsWith(ARENA)) {
      snapshotBytes += bytes;
    } else if (line.startsWith(PROCESS)) {
      largestSnapshotBytes = Math.max(largestSnapshotBytes, snapshotBytes + bytes);
      snapshotBytes = 0;
      snapshotsLeft++;
    } else {
      eventBytes += bytes;
    }
  }

  /** A snapshot is its arenas' lines and then the process's. The last one is always kept. */
  private void thin(String line, long stride, Writer out) throws IOException {
    if (line.startsWith(ARENA)) {
      Map<String, Object> later = JSON.std.mapFrom(line);
      joined.merge(String.valueOf(later.get("arena")), later, ThinnedMetrics::join);
    } else if (!line.startsWith(PROCESS)) {
      eventRoomBytes -= sizeOf(line);
      writeIf(eventRoomBytes >= 0, line, out);
    } else if (--snapshotsLeft % stride == 0) {
      snapshotRoomBytes -= sizeOf(line);
      boolean hasRoom = snapshotRoomBytes >= 0;
      for (Map<String, Object> arena : joined.values()) {
        String arenaLine = JsonText.compact(arena);
        snapshotRoomBytes -= sizeOf(arenaLine);
        writeIf(snapshotRoomBytes >= 0, arenaLine, out);
      }
      joined.clear();
      writeIf(hasRoom, line, out);
    }
  }

  private static Map<String, Object> join(Map<String, Object> earlier, Map<String, Object> later) {
    for (String key : PER_INTERVAL) {
      if (earlier.get(key) instanceof Number first && later.get(key) instanceof Number second) {
        later.put(key, first.longValue() + second.longValue());
      }
    }
    return later;
  }

  private void writeIf(boolean hasRoom, String line, Writer out) throws IOException {
    if (hasRoom) {
      out.append(label.apply(line)).append('\n');
    }
  }

  private long sizeOf(String line) {
    return label.apply(line).getBytes(UTF_8).length + 1L;
  }

  private void forEachLine(IOConsumer<String> action) throws IOException {
    try (BufferedReader lines =
        new BufferedReader(new InputStreamReader(Files.newInputStream(file), UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.startsWith("{\"") && line.endsWith("}")) {
          action.accept(line);
        }
      }
    }
  }
}
