package io.arenasim.workloads.generator;

import io.arenasim.traces.Call;
import io.arenasim.workloads.Exchange;
import io.arenasim.workloads.Program;
import io.arenasim.workloads.Workload;
import io.arenasim.workloads.generator.conf.ConfNode;
import java.util.List;

/** The workload that an experiment file's steps describe. */
public final class GeneratedWorkload implements Workload {
  /** The top-level keys that hold steps. */
  public static final List<String> KEYS = List.of("main", "workers", "groups");

  /** Leaves a number each for main and for a thread that trims in the background. */
  private static final int MAX_WORKERS = Call.MAX_THREADS - 2;

  private static final long MAX_CALLS = 1L << 50;

  private final Script script;
  private final Budget.Terms terms;
  private final long seed;

  /** Reads {@code threads}, {@code calls} and the {@link #KEYS}, with parameters substituted. */
  public GeneratedWorkload(ConfNode.Fields conf, long seed) {
    int workers = (int) conf.get("threads").count(1, MAX_WORKERS);
    long calls = conf.get("calls").count(1, MAX_CALLS);
    script = new Script(conf, workers);
    terms = new Budget.Terms(script.budgetKind(), workers, calls);
    this.seed = seed;
  }

  public int workers() {
    return terms.workers();
  }

  @Override
  public Program program(int thread) {
    return new ScriptedThread(
        thread, seed, terms, script.planOf(thread), script.keepsWorkersApart());
  }

  @Override
  public Exchange exchange() {
    return new ScriptExchange(script, terms);
  }

  @Override
  public long expectedCalls() {
    return terms.calls();
  }

  @Override
  public long seed() {
    return seed;
  }
}
