package io.arenasim.host.calibrate;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/** Measures the machine that this runs on, on so many of its cores. */
public record HostInstruments(int cores, List<Load> loads) implements HostSurvey.Instruments {
  private static final long PAUSE_NS = 10_000;

  /** With {@link #PAUSE_NS}, enough for several time slices. */
  private static final long CALLS_A_CORE = 5_000;

  /** A hypervisor can spoil one look at an idle machine; a rival process spoils them all. */
  private static final int LOOKS = 3;

  @Override
  public long nowNs() {
    return System.nanoTime();
  }

  @Override
  public double freeShare() {
    Load spin = Load.churn(cores, cores, cores * CALLS_A_CORE, 64, 64).pausing(PAUSE_NS);
    return DoubleStream.generate(() -> spin.coreShareOf(spin.run("")))
        .limit(LOOKS)
        .max()
        .orElseThrow();
  }

  @Override
  public Readings probe() {
    return Probes.sample();
  }

  @Override
  public List<PlacedSample> timeLoads() {
    List<PlacedSample> samples = new ArrayList<>();
    double beforeNs = Probes.transferNsNow();
    for (Load load : loads) {
      Load.Sample sample = load.sample();
      double afterNs = Probes.transferNsNow();
      samples.add(new PlacedSample(sample, beforeNs, afterNs));
      beforeNs = afterNs;
    }
    return samples;
  }
}
