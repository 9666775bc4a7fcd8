package io.arenasim.report.charts;

import io.arenasim.experiments.json.Stored;
import io.arenasim.experiments.results.MetricsRow;
import io.arenasim.io.Texts;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** When and why each arena was created; beyond the limit, an even selection of them. */
final class ArenaCreations implements Consumer<MetricsRow> {
  private static final int MAX_BIRTHS = 1024;
  private static final int MAX_REASON_CHARS = 40;

  /** {@code busy} is how many arenas the thread found locked. */
  record Creation(
      @Stored.As("t_ns") long atNs, long arena, long thread, String reason, long busy) {}

  private final long stride;
  private final List<Creation> births = new ArrayList<>();
  private final long lastArena;

  ArenaCreations(long arenaCount) {
    stride = Buckets.of(arenaCount, MAX_BIRTHS).width();
    lastArena = arenaCount - 1;
  }

  @Override
  public void accept(MetricsRow row) {
    if (row instanceof MetricsRow.ArenaCreated created) {
      MetricsRow.ArenaPick pick = created.pick();
      if (pick.arena() % stride == 0 || pick.arena() == lastArena) {
        String reason = Texts.clip(pick.reason(), MAX_REASON_CHARS);
        long busy = Math.max(pick.busyCount(), pick.busy().size());
        births.add(new Creation(pick.atNs(), pick.arena(), pick.thread(), reason, busy));
      }
    }
  }

  List<Creation> list() {
    return births;
  }
}
