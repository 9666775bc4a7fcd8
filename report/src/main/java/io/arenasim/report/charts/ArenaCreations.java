package io.arenasim.report.charts;

import io.arenasim.report.folders.Fields;
import io.arenasim.report.folders.MetricsReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** When and why each arena was created; beyond the limit, an even selection of them. */
final class ArenaCreations implements MetricsReader {
  private static final int MAX_BIRTHS = 1024;
  private static final int MAX_REASON_CHARS = 40;

  private final long stride;
  private final List<Map<String, Object>> births = new ArrayList<>();
  private final long lastArena;

  ArenaCreations(long arenaCount) {
    stride = Buckets.of(arenaCount, MAX_BIRTHS).width();
    lastArena = arenaCount - 1;
  }

  @Override
  public void read(String type, Fields row) {
    if (!type.equals("arena_created")) {
      return;
    }
    long arena = row.count("arena");
    if (arena % stride == 0 || arena == lastArena) {
      Map<String, Object> birth = row.numbers(List.of("t_ns", "arena", "thread"));
      birth.put("reason", Fields.clip(row.text("reason"), MAX_REASON_CHARS));
      birth.put("busy", row.objects("busy").size());
      births.add(birth);
    }
  }

  List<Map<String, Object>> list() {
    return births;
  }
}
