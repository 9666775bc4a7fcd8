package io.arenasim.threads;

import io.arenasim.engine.Agenda;
import io.arenasim.engine.Cost;
import io.arenasim.engine.Lane;
import io.arenasim.engine.LaneActor;
import io.arenasim.engine.Machine;
import io.arenasim.engine.Request;
import io.arenasim.workloads.Exchange;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Owns what a program's threads share, and starts and wakes them. */
public final class ExchangeActor extends LaneActor {
  /** What the exchange can be asked. */
  public sealed interface Command<R> extends Request<R> {}

  public record Ask(int thread, Exchange.Question question, long nowNs) implements Command<Reply> {}

  public record GetHoldings(int maxEdges) implements Command<Holdings> {}

  /**
   * @param answer null if the thread is to sleep until it is woken
   */
  public record Reply(Exchange.@Nullable Answer answer, boolean isMultiThreaded) {}

  public static LaneActor create(Lane lane, Machine machine, Exchange exchange) {
    return new ExchangeActor(lane, machine, exchange);
  }

  private final Agenda agenda;
  private final Machine machine;
  private final Exchange exchange;
  private final Exchange.Threads threads = new Waking();
  private final BitSet asleep = new BitSet();
  private boolean isMultiThreaded;
  private long nowNs;

  private ExchangeActor(Lane lane, Machine machine, Exchange exchange) {
    super(lane);
    this.agenda = lane.agenda();
    this.machine = machine;
    this.exchange = exchange;
  }

  @Override
  protected Object answer(Request<?> request) {
    if (request instanceof Ask ask) {
      return onAsk(ask);
    } else if (request instanceof GetHoldings get) {
      return Holdings.of(exchange::forEachLive, get.maxEdges());
    }
    throw unexpected(request);
  }

  private Reply onAsk(Ask ask) {
    nowNs = ask.nowNs();
    Exchange.Answer answer = exchange.answer(ask.thread(), ask.question(), threads);
    asleep.set(ask.thread(), answer == null);
    return new Reply(answer, isMultiThreaded);
  }

  private final class Waking implements Exchange.Threads {
    @Override
    public void start(int thread) {
      isMultiThreaded = true;
      agenda.wake(thread, nowNs + machine.ns(Cost.THREAD_START));
    }

    @Override
    public void wake(int thread) {
      if (asleep.get(thread)) {
        asleep.clear(thread);
        agenda.wake(thread, nowNs + machine.ns(Cost.WAKE_LATENCY));
      }
    }
  }
}
