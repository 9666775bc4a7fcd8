package io.arenasim.threads;

import io.arenasim.engine.ActorPort;
import io.arenasim.engine.LaneActor;
import io.arenasim.engine.Request;
import io.arenasim.machine.Machine;
import io.arenasim.threads.sites.SiteHoldings;
import io.arenasim.workloads.Exchange;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Owns what a program's threads share, and starts and wakes them. */
public final class ExchangeActor extends LaneActor {
  /** What the exchange can be asked. */
  public sealed interface Command<R> extends Request<R> {}

  public record Ask(int thread, Exchange.Question question, long nowNs) implements Command<Reply> {}

  /** The starts are those of all heaps, in rising order. */
  public record GetHoldings(long[] heapStarts) implements Command<SiteHoldings.Holding[]> {}

  public record GetHeldBlocks(int maxEdges) implements Command<HeldBlocks> {}

  /**
   * @param answer null if the thread is to sleep until it is woken
   * @param wokenAtNs when the last thread that it has signalled wakes; zero if there is none
   */
  public record Reply(Exchange.@Nullable Answer answer, boolean isMultiThreaded, long wokenAtNs) {}

  public static LaneActor create(ActorPort port, Machine machine, Exchange exchange, long seed) {
    return new ExchangeActor(port, machine, exchange, seed);
  }

  private final ActorPort port;
  private final StartTimes times;
  private final Exchange exchange;
  private final Exchange.Threads threads = new Waker();
  private final BitSet asleep = new BitSet();
  private boolean isMultiThreaded;
  private long nowNs;
  private long wokenAtNs;

  private ExchangeActor(ActorPort port, Machine machine, Exchange exchange, long seed) {
    super(port);
    this.port = port;
    this.times = new StartTimes(machine, seed);
    this.exchange = exchange;
  }

  @Override
  protected Object answer(Request<?> request) {
    if (request instanceof Ask ask) {
      return onAsk(ask);
    } else if (request instanceof GetHoldings get) {
      SiteHoldings holdings = new SiteHoldings(get.heapStarts());
      exchange.forEachLive(holdings::addLive);
      return holdings.toArray();
    } else if (request instanceof GetHeldBlocks get) {
      return HeldBlocks.of(exchange::forEachLive, get.maxEdges());
    }
    throw unexpected(request);
  }

  private Reply onAsk(Ask ask) {
    nowNs = ask.nowNs();
    wokenAtNs = 0;
    Exchange.Answer answer = exchange.answer(ask.thread(), ask.question(), threads);
    asleep.set(ask.thread(), answer == null);
    return new Reply(answer, isMultiThreaded, wokenAtNs);
  }

  private final class Waker implements Exchange.Threads {
    @Override
    public void start(int thread) {
      isMultiThreaded = true;
      port.wake(thread, times.ofNewThread(nowNs));
    }

    @Override
    public void wake(int thread) {
      if (asleep.get(thread)) {
        wokenAtNs = times.ofWokenThread(nowNs);
        wakeAt(thread, wokenAtNs);
      }
    }

    @Override
    public void wakeAtOnce(int thread) {
      if (asleep.get(thread)) {
        // A later turn than the waker's, whichever has the lower number.
        wakeAt(thread, nowNs + 1);
      }
    }

    private void wakeAt(int thread, long atNs) {
      asleep.clear(thread);
      port.wake(thread, atNs);
    }
  }
}
