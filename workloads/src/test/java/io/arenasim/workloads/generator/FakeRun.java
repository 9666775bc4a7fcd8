package io.arenasim.workloads.generator;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.Exchange;
import io.arenasim.workloads.Program;
import io.arenasim.workloads.Step;
import io.arenasim.workloads.Workload;
import io.arenasim.workloads.generator.conf.ConfNode;
import io.arenasim.workloads.generator.conf.ConfReader;
import io.arenasim.workloads.generator.conf.Substitutions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/** Runs a workload with no allocator, checking that no block is lost, doubled or freed twice. */
final class FakeRun implements Exchange.Threads {
  /** A call as it was made; {@code owner} allocated the block that it frees. */
  record Made(int thread, CallKind kind, long sizeBytes, long address, int owner) {}

  final List<Made> calls = new ArrayList<>();
  final Map<Long, Integer> ownersOfLive = new HashMap<>();
  long workNs;
  long sleepNs;
  int questions;
  final Exchange exchange;

  private final Workload workload;
  private final Random scheduler;
  private final Map<Integer, Program> programs = new HashMap<>();
  private final Map<Integer, Step> steps = new HashMap<>();
  private final List<Integer> runnable = new ArrayList<>();
  private final Set<Integer> asleep = new HashSet<>();
  private final Set<Integer> askingAgain = new HashSet<>();

  /** Allocations above this size fail. */
  private static final long MAX_BYTES = 1L << 40;

  FakeRun(Workload workload, long schedule) {
    this.workload = workload;
    exchange = workload.exchange();
    scheduler = new Random(schedule);
    start(0);
    while (!runnable.isEmpty()) {
      int thread = runnable.get(scheduler.nextInt(runnable.size()));
      int slice = 1 + scheduler.nextInt(50);
      while (slice-- > 0 && runnable.contains(thread)) {
        takeStep(thread, steps.get(thread));
      }
    }
    assertThat(asleep).as("threads left asleep").isEmpty();
    List<Long> shown = new ArrayList<>();
    programs.values().forEach(program -> program.forEachLive(block -> shown.add(block.address)));
    exchange.forEachLive(block -> shown.add(block.address));
    assertThat(shown.stream().sorted().toList())
        .isEqualTo(ownersOfLive.keySet().stream().sorted().toList());
  }

  static FakeRun of(String conf) {
    return new FakeRun(workload(ConfReader.parse(conf, "test.conf"), 1), 1);
  }

  static Workload workload(ConfNode.Fields conf, long seed, String... settings) {
    Map<String, ConfNode> changes = new HashMap<>();
    for (String setting : settings) {
      changes.put(setting.split("=")[0], new ConfNode.Text("--set", setting.split("=")[1]));
    }
    return new GeneratedWorkload(Substitutions.substitute(conf.with(changes)), seed);
  }

  List<Made> callsOf(int thread) {
    return calls.stream().filter(call -> call.thread() == thread).toList();
  }

  List<Made> calls(CallKind kind) {
    return calls.stream().filter(call -> call.kind() == kind).toList();
  }

  @Override
  public void start(int thread) {
    assertThat(programs.put(thread, workload.program(thread))).isNull();
    steps.put(thread, new Step());
    runnable.add(thread);
  }

  @Override
  public void wake(int thread) {
    if (asleep.remove(thread)) {
      askingAgain.add(thread);
      runnable.add(thread);
    }
  }

  @Override
  public void wakeAtOnce(int thread) {
    wake(thread);
  }

  private void takeStep(int thread, Step step) {
    if (!askingAgain.remove(thread)) {
      programs.get(thread).next(step);
    }
    switch (step.kind) {
      case CALL -> call(thread, step.call, step.block);
      case PLAN -> {
        while (!step.plan.isOver()) {
          step.plan.load(step.call, step.block);
          call(thread, step.call, step.block);
          step.plan.store(step.block);
        }
      }
      case WORK -> workNs += step.durationNs;
      case SLEEP -> sleepNs += step.durationNs;
      case END -> runnable.remove(Integer.valueOf(thread));
      case ASK -> {
        questions++;
        step.answer = exchange.answer(thread, requireNonNull(step.question), this);
        if (step.answer == null) {
          runnable.remove(Integer.valueOf(thread));
          asleep.add(thread);
        }
      }
    }
  }

  private void call(int thread, Call call, Block block) {
    int owner = thread;
    boolean fails = call.sizeBytes > MAX_BYTES;
    if (call.kind == CallKind.FREE || (call.kind.resizes() && !fails)) {
      owner = requireNonNull(ownersOfLive.remove(block.address), "a block that is not live");
    }
    if (call.kind.returnsBlock() && !fails) {
      block.address = 16L * (calls.size() + 1);
      block.owner = thread;
      ownersOfLive.put(block.address, thread);
    }
    calls.add(new Made(thread, call.kind, call.sizeBytes, block.address, owner));
    if (call.kind == CallKind.FREE || (fails && !call.kind.resizes())) {
      block.clear();
    }
  }
}
