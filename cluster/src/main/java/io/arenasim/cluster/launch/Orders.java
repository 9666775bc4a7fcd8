package io.arenasim.cluster.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import io.arenasim.cluster.net.Member;
import io.arenasim.cluster.wire.Message.Failed;
import io.arenasim.cluster.wire.Message.FetchTrace;
import io.arenasim.cluster.wire.Message.Order;
import io.arenasim.cluster.wire.Message.TracePieces;
import io.arenasim.cluster.wire.Transfers;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.experiments.sweep.ContentHash;
import io.arenasim.experiments.sweep.Job;
import io.arenasim.io.BadInputException;
import io.arenasim.io.FailureException;
import io.arenasim.io.Quantities;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.lang3.StringUtils;

/** Turns experiments into orders, and serves their traces, and no other file, to nodes. */
final class Orders {
  private static final int LONGEST_NAME_CHARS = 200;

  /** Well below Akka's frame size. Akka drops a larger message without telling its sender. */
  private static final int MAX_RUN_CONF_BYTES = 240 * 1024;

  private final Map<Path, String> hashes = new HashMap<>();
  private final Map<String, Path> offered = new ConcurrentHashMap<>();
  private final Map<String, Path> contents = new ConcurrentHashMap<>();
  private final ActorSystem<?> system;
  private final ActorRef<FetchTrace> server;

  Orders(Member member) {
    this.system = member.system();
    this.server = member.spawn(Behaviors.receiveMessage(this::onFetch), "traces");
  }

  Order orderFor(Job job) {
    Experiment experiment = job.experiment();
    return new Order(
        StringUtils.abbreviate(job.name(), LONGEST_NAME_CHARS),
        runConfOf(experiment),
        experiment.trace().map(this::offer).orElse(null),
        server);
  }

  static String runConfOf(Experiment experiment) {
    String runConf = experiment.toRunConf();
    if (runConf.getBytes(UTF_8).length > MAX_RUN_CONF_BYTES) {
      throw new BadInputException(
          "an experiment for a cluster may be at most "
              + Quantities.formatBytes(MAX_RUN_CONF_BYTES)
              + " as a run.conf");
    }
    return runConf;
  }

  /** Replaces each trace's hash in a node's message with the path that the user gave. */
  String withPaths(String text) {
    String named = text;
    for (Map.Entry<String, Path> trace : offered.entrySet()) {
      named = named.replace(trace.getKey(), trace.getValue().toString());
    }
    return named;
  }

  RuntimeException explain(Failed failed, String node) {
    String reason = withPaths(failed.reason());
    return failed.isBadInput()
        ? new BadInputException(reason)
        : new FailureException("on node " + node + ": " + reason);
  }

  private String offer(Path trace) {
    return hashes.computeIfAbsent(
        trace,
        first -> {
          Path content = SelfContainedTrace.of(trace);
          String hash = ContentHash.of(content);
          offered.put(hash, trace);
          contents.put(hash, content);
          return hash;
        });
  }

  private Behavior<FetchTrace> onFetch(FetchTrace fetch) {
    Path trace = contents.get(fetch.hash());
    if (trace != null) {
      fetch.replyTo().tell(new TracePieces(Transfers.offer(system, trace)));
    }
    return Behaviors.same();
  }
}
