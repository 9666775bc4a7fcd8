package io.arenasim.workloads;

import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import org.jspecify.annotations.Nullable;

/** What a program does next, and afterwards what came of it. Each thread refills one in place. */
public final class Step {
  /** The things that a thread can do. */
  public enum Kind {
    /**
     * Make {@link #call}, on {@link #block} if it frees or resizes. After an {@code exit} call, the
     * next step is taken by a new thread with the same number.
     */
    CALL,
    /** Make the calls of {@link #plan}. */
    PLAN,
    /** Compute for {@link #durationNs}, on a core. */
    WORK,
    /** Sleep for {@link #durationNs}, off any core. */
    SLEEP,
    /** Put {@link #question} to the exchange, and sleep until it gives an {@link #answer}. */
    ASK,
    /** Do nothing more. A worker makes an {@code exit} call first. */
    END
  }

  public Kind kind = Kind.END;
  public final Call call = new Call();

  /**
   * After a call, what the program holds: the new block, NULL after a free or a failed allocation,
   * or the old block after a failed resize.
   */
  public final Block block = new Block();

  public final CallPlan plan = new CallPlan();
  public long durationNs;
  public Exchange.@Nullable Question question;
  public Exchange.@Nullable Answer answer;

  /** The thread's virtual time when the program is asked for its next step. */
  public long nowNs;

  public void call(CallKind callKind, long argument, long sizeBytes) {
    kind = Kind.CALL;
    call.set(callKind, argument, sizeBytes);
  }

  public void plan(long[] calls, int from, int to, long[] blocks) {
    kind = Kind.PLAN;
    plan.begin(calls, from, to, blocks);
  }

  public void work(long ns) {
    kind = Kind.WORK;
    durationNs = ns;
  }

  public void sleep(long ns) {
    kind = Kind.SLEEP;
    durationNs = ns;
  }

  public void ask(Exchange.Question asked) {
    kind = Kind.ASK;
    question = asked;
    answer = null;
  }

  public void end() {
    kind = Kind.END;
  }
}
