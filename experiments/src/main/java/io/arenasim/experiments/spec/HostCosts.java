package io.arenasim.experiments.spec;

import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import io.arenasim.traces.RecordedHost;
import io.arenasim.workloads.generator.conf.ConfNode;
import java.util.LinkedHashMap;
import java.util.Map;

/** The entries of a machine profile that a recording measured on its host. */
final class HostCosts {
  /** A measurement above this was disturbed, as by a stopped process. */
  private static final long MOST_NS = 1_000_000;

  private HostCosts() {}

  /** Empty for what was not measured. */
  static ConfNode.Fields of(RecordedHost host, String place) {
    Map<String, ConfNode> entries = new LinkedHashMap<>();
    costsOf(host)
        .forEach(
            (cost, ns) -> entries.put(cost.toString(), new ConfNode.Text(place, ns.toString())));
    return new ConfNode.Fields(place, entries);
  }

  private static Map<Cost, Long> costsOf(RecordedHost host) {
    if (!isPlausible(host.pageFaultNs()) || !isPlausible(host.systemCallNs())) {
      return Map.of();
    }
    // The recorder times a page's first touch and its release together.
    Machine shipped = Machine.shipped();
    long bothNs = shipped.ns(Cost.PAGE_FAULT) + shipped.ns(Cost.PAGE_RELEASE);
    long releaseNs = Math.max(1, host.pageFaultNs() * shipped.ns(Cost.PAGE_RELEASE) / bothNs);
    return Map.of(
        Cost.PAGE_FAULT,
        host.pageFaultNs() - releaseNs,
        Cost.PAGE_RELEASE,
        releaseNs,
        Cost.SYSTEM_CALL,
        host.systemCallNs());
  }

  private static boolean isPlausible(long ns) {
    return ns > 1 && ns <= MOST_NS;
  }
}
