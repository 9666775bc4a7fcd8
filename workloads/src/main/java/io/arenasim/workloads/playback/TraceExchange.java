package io.arenasim.workloads.playback;

import io.arenasim.arenas.settings.Setup;
import io.arenasim.io.BadInputException;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.stacks.CallStacks;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.Exchange;
import io.arenasim.workloads.RecordedMemory;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Deals a trace out to its threads a window at a time, and passes blocks between them. */
final class TraceExchange implements Exchange {
  private static final Answer NOTHING = new PlaybackAnswer.Nothing();

  private final TraceReader reader;
  private final IdTable ids = new IdTable();
  private final WindowReader windows;
  private final BitSet started = new BitSet();
  private final BitSet playing = new BitSet();
  private final Int2ObjectOpenHashMap<long[]> handed = new Int2ObjectOpenHashMap<>();
  private final Int2IntOpenHashMap awaiting = new Int2IntOpenHashMap();
  private final Window window = new Window(ids);
  private long openedNs;
  private int unfinishedScripts;
  private boolean isOver;

  TraceExchange(TraceReader reader, Setup setup) {
    this.reader = reader;
    this.windows = new WindowReader(reader, ids, window, setup);
    started.set(0);
  }

  @Override
  public @Nullable Answer answer(int thread, Question question, Threads threads) {
    if (question instanceof PlaybackQuestion.NextScript next) {
      return onNextScript(thread, next, threads);
    } else if (question instanceof PlaybackQuestion.HandOver handOver) {
      handed.put(handOver.ticket(), handOver.block());
      if (awaiting.containsKey(handOver.ticket())) {
        threads.wakeAtOnce(awaiting.remove(handOver.ticket()));
      }
      return NOTHING;
    } else if (question instanceof PlaybackQuestion.Await await) {
      return onAwait(thread, await.ticket());
    }
    PlaybackQuestion.Reject reject = (PlaybackQuestion.Reject) question;
    throw new BadInputException(reject.objection()).at(reader.place(reject.position()));
  }

  private @Nullable Answer onNextScript(
      int thread, PlaybackQuestion.NextScript next, Threads threads) {
    if (playing.get(thread)) {
      playing.clear(thread);
      window.finish(thread, next.blocks());
      unfinishedScripts--;
    }
    if (unfinishedScripts == 0 && !isOver) {
      openedNs = next.nowNs();
      openWindow(threads);
    }
    Answer script = window.take(thread, openedNs);
    playing.set(thread, script != null);
    return isOver ? NOTHING : script;
  }

  private void openWindow(Threads threads) {
    window.close();
    windows.fill(openedNs);
    isOver = window.size() == 0;
    int[] due = isOver ? started.stream().toArray() : window.threads();
    unfinishedScripts = due.length;
    for (int thread : due) {
      if (started.get(thread)) {
        threads.wakeAtOnce(thread);
      } else {
        started.set(thread);
        threads.start(thread);
      }
    }
  }

  private @Nullable Answer onAwait(int thread, int ticket) {
    if (handed.containsKey(ticket)) {
      return new PlaybackAnswer.Handed(handed.remove(ticket));
    }
    awaiting.put(ticket, thread);
    return null;
  }

  @Override
  public boolean areWaitsReal() {
    return false;
  }

  @Override
  public void forEachLive(Consumer<Block> visitor) {
    ids.forEach((id, block) -> visitor.accept(block));
    window.forEachLive(visitor);
    handed.values().forEach(words -> Window.visitAll(words, visitor));
  }

  @Override
  public List<String> warnings() {
    return Stream.concat(reader.warnings().stream(), windows.warnings().stream()).toList();
  }

  @Override
  public RecordedMemory recorded() {
    return windows.recorded();
  }

  @Override
  public CallStacks stacks() {
    return reader.stacks();
  }

  @Override
  public void close() {
    reader.close();
  }
}
