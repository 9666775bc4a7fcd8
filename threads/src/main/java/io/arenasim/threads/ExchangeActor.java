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

  /**
   * @param sharesCore whether other threads are likely to run on its core while it sleeps
   */
  public record Ask(int thread, Exchange.Question question, long nowNs, boolean sharesCore)
      implements Command<Reply> {}

  /** The starts are those of all heaps, in rising order. */
  public record GetHoldings(long[] heapStarts) implements Command<SiteHoldings.Holding[]> {}

  public record GetHeldBlocks(int maxEdges) implements Command<HeldBlocks> {}

  /**
   * @param answer null if the thread is to sleep until it is woken
   * @param hasSignalled whether it has woken another thread
   * @param isWaitReal see {@link Exchange#areWaitsReal}
   */
  public record Reply(
      Exchange.@Nullable Answer answer,
      boolean isMultiThreaded,
      boolean hasSignalled,
      boolean isWaitReal) {}

  public static LaneActor create(ActorPort port, Machine machine, Exchange exchange, long seed) {
    return new ExchangeActor(port, machine, exchange, seed);
  }

  private final ActorPort port;
  private final StartTimes times;
  private final Exchange exchange;
  private final Exchange.Threads threads = new Waker();
  private final BitSet asleep = new BitSet();
  private final BitSet sharingCores = new BitSet();
  private boolean isMultiThreaded;
  private long nowNs;
  private boolean hasSignalled;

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
    hasSignalled = false;
    Exchange.Answer answer = exchange.answer(ask.thread(), ask.question(), threads);
    asleep.set(ask.thread(), answer == null);
    sharingCores.set(ask.thread(), ask.sharesCore());
    return new Reply(answer, isMultiThreaded, hasSignalled, exchange.areWaitsReal());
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
        hasSignalled = true;
        wakeAt(thread, times.ofWokenThread(nowNs, sharingCores.get(thread)));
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
