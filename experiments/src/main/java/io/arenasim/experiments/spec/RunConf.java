package io.arenasim.experiments.spec;

import io.arenasim.workloads.generator.GeneratedWorkload;
import io.arenasim.workloads.generator.conf.ConfNode;
import io.arenasim.workloads.generator.conf.ConfWriter;
import io.arenasim.workloads.generator.conf.Substitutions;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Writes {@code run.conf}: an experiment file that leaves nothing to a default. */
final class RunConf {
  private RunConf() {}

  static String write(Experiment experiment, ConfNode.Fields conf) {
    Map<String, Object> options = new LinkedHashMap<>();
    options.put("format", Keys.FORMAT);
    options.put("name", experiment.name());
    experiment.trace().ifPresent(trace -> options.put("trace", trace.toAbsolutePath()));
    if (experiment.generated().orElse(null) instanceof GeneratedWorkload workload) {
      options.put("threads", workload.workers());
      options.put("calls", workload.expectedCalls());
    }
    options.put("seed", experiment.seed());
    options.put("interval", time(experiment.intervalNs(), "auto"));
    options.put("trim-every", time(experiment.trimEveryNs(), "never"));
    options.putAll(SetupKeys.write(experiment.setup()));
    for (String other : experiment.otherTunables()) {
      options.merge("tunables", other, (ours, next) -> "".equals(ours) ? next : ours + ":" + next);
    }

    ConfNode machine =
        new ConfNode.Fields("machine", texts(experiment.setup().machine().entries()));
    return "# Everything about one run. To repeat it: arenasim run run.conf\n"
        + section(texts(options))
        + section(stepsAndTheirParameters(conf))
        + section(Map.of("machine", machine)).stripTrailing()
        + "\n";
  }

  private static Map<String, ConfNode> stepsAndTheirParameters(ConfNode.Fields conf) {
    Set<String> needed = new HashSet<>();
    Deque<String> pending = new ArrayDeque<>(GeneratedWorkload.KEYS);
    while (!pending.isEmpty()) {
      String key = pending.remove();
      if (conf.has(key) && !Keys.DEFAULTS.has(key) && needed.add(key)) {
        pending.addAll(Substitutions.usedBy(conf.get(key)));
      }
    }
    Map<String, ConfNode> values = new LinkedHashMap<>(conf.without(Keys.FILE_ONLY).values());
    values.keySet().retainAll(needed);
    return values;
  }

  private static Map<String, ConfNode> texts(Map<String, ?> entries) {
    Map<String, ConfNode> values = new LinkedHashMap<>();
    entries.forEach((key, value) -> values.put(key, new ConfNode.Text(key, value.toString())));
    return values;
  }

  private static String section(Map<String, ConfNode> values) {
    return values.isEmpty() ? "" : ConfWriter.write(new ConfNode.Fields("", values)) + "\n";
  }

  private static String time(long ns, String zero) {
    return ns == 0 ? zero : ns + "ns";
  }
}
