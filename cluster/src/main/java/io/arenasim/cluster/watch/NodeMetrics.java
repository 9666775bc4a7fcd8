package io.arenasim.cluster.watch;

import io.arenasim.cluster.net.Member;
import io.arenasim.experiments.sampling.Progress;
import io.arenasim.experiments.sweep.Build;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Info;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.lang.management.MemoryUsage;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** A node's figures for Prometheus. Every label has a few fixed values, never a run's name. */
final class NodeMetrics {
  private static final String PREFIX = "arenasim_";
  private static final double NS_PER_SECOND = 1e9;

  private final PrometheusRegistry registry = new PrometheusRegistry();

  private NodeMetrics() {}

  static PrometheusRegistry of(Activity activity, Supplier<Optional<Member>> admitted) {
    NodeMetrics metrics = new NodeMetrics();
    metrics.addNode(activity, admitted);
    metrics.addRuns(activity);
    metrics.addContention(activity);
    metrics.addMemory("used", "Memory that the JVM uses.", MemoryUsage::getUsed);
    metrics.addMemory(
        "committed", "Memory that the JVM has taken from the system.", MemoryUsage::getCommitted);
    metrics.gauge(
        "jvm_heap_max_bytes", "The limit of the JVM's heap.", Runtime.getRuntime()::maxMemory);
    return metrics.registry;
  }

  private void addNode(Activity activity, Supplier<Optional<Member>> admitted) {
    Info.builder()
        .name(PREFIX + "build_info")
        .help("The version of arenasim.")
        .labelNames("version")
        .register(registry)
        .setLabelValues(Build.version());
    gauge("lanes", "Runs that this node can simulate at a time.", activity::lanes);
    gauge("ready", "1 while this node is in a cluster.", () -> admitted.get().isPresent() ? 1 : 0);
    gauge(
        "cluster_nodes",
        "Nodes in this node's cluster.",
        () -> admitted.get().map(Member::nodeCount).orElse(0L));
  }

  private void addRuns(Activity activity) {
    gauge("runs_running", "Runs under way.", () -> activity.jobs().size());
    counter("runs_started", "Runs started.", activity::started);
    counter(
        "runs_ended",
        "Runs ended, whether finished, failed or cancelled.",
        () -> Stream.of(Activity.Outcome.values()).mapToLong(activity::ended).sum());
    counter("runs_failed", "Runs that failed.", () -> activity.ended(Activity.Outcome.FAILED));
    counter(
        "runs_cancelled",
        "Runs dropped because their launcher went away.",
        () -> activity.ended(Activity.Outcome.CANCELLED));
    counter("calls", "Allocator calls simulated.", activity.calls::sum);
    gauge(
        "calls_per_second",
        "Allocator calls that the running simulations make in a second.",
        activity::callsPerSecond);
  }

  private void addContention(Activity activity) {
    gauge(
        "running_arenas",
        "Arenas of the running simulations.",
        () -> activity.sumOverRunning(Progress::arenas));
    gauge(
        "running_contended_acquisitions",
        "Acquisitions of an arena's lock that had to wait, in the running simulations.",
        () -> activity.sumOverRunning(Progress::contended));
    gauge(
        "running_wait_seconds",
        "Virtual time spent waiting for arenas' locks, in the running simulations.",
        () -> activity.sumOverRunning(Progress::waitNs) / NS_PER_SECOND);
    counter("acquisitions", "Acquisitions of an arena's lock.", activity.acquisitions::sum);
    counter(
        "contended_acquisitions",
        "Acquisitions of an arena's lock that had to wait.",
        activity.contended::sum);
    counter(
        "wait_seconds",
        "Virtual time spent waiting for arenas' locks.",
        () -> activity.waitNs.sum() / NS_PER_SECOND);
  }

  private void addMemory(String kind, String help, ToLongFunction<MemoryUsage> bytes) {
    MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
    GaugeWithCallback.builder()
        .name(PREFIX + "jvm_memory_" + kind + "_bytes")
        .help(help)
        .labelNames("area")
        .callback(
            values -> {
              values.call((double) bytes.applyAsLong(memory.getHeapMemoryUsage()), "heap");
              values.call((double) bytes.applyAsLong(memory.getNonHeapMemoryUsage()), "nonheap");
            })
        .register(registry);
  }

  private void gauge(String name, String help, Supplier<Number> value) {
    GaugeWithCallback.builder()
        .name(PREFIX + name)
        .help(help)
        .callback(values -> values.call(value.get().doubleValue()))
        .register(registry);
  }

  private void counter(String name, String help, Supplier<Number> value) {
    CounterWithCallback.builder()
        .name(PREFIX + name + "_total")
        .help(help)
        .callback(values -> values.call(value.get().doubleValue()))
        .register(registry);
  }
}
