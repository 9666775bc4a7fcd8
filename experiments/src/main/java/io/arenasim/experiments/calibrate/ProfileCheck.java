package io.arenasim.experiments.calibrate;

import io.arenasim.host.calibrate.Load;
import io.arenasim.host.calibrate.Statistics;
import io.arenasim.machine.Machine;
import io.arenasim.machine.MeasuredError;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;

/** A profile's predictions beside real timings. An error is a factor, and 1 is none. */
public record ProfileCheck(List<Row> rows) {
  /** One load. */
  public record Row(Load.Timing real, Load.Timing predicted) {
    public double slowdownError() {
      return Statistics.factorBetween(predicted.slowdown(), real.slowdown());
    }

    public double sleepsError() {
      return Statistics.factorBetween(sleepsRatio(predicted.sleeps(), real.sleeps()), 1);
    }

    DoubleStream timeErrors() {
      return DoubleStream.of(
          Statistics.factorBetween(predicted.apartNs(), real.apartNs()),
          Statistics.factorBetween(predicted.togetherNs(), real.togetherNs()));
    }
  }

  public static ProfileCheck of(LoadSimulator simulator, Machine machine, List<Load.Timing> real) {
    return new ProfileCheck(
        real.parallelStream()
            .map(timing -> new Row(timing, simulator.predict(machine, timing)))
            .toList());
  }

  /** It stays finite when either side never sleeps. */
  static double sleepsRatio(double predicted, double real) {
    return (predicted + 1) / (real + 1);
  }

  /** For a host on which real times themselves vary by up to this factor. */
  MeasuredError error(double hostFactor) {
    double[] times = rows.stream().flatMapToDouble(Row::timeErrors).toArray();
    return new MeasuredError(
        percent(StatUtils.percentile(times, 50)),
        percent(Math.max(hostFactor, StatUtils.max(times))),
        percent(StatUtils.percentile(errors(Row::slowdownError), 50)));
  }

  /** A line for each load, and the errors over all. */
  public String table() {
    StringBuilder text =
        new StringBuilder(
            """
                                                         slowdown of arena_max=1    sleeps with one arena
            preset   threads         sizes blocks  pause    real  model   error     real   model   error
            """);
    rows.forEach(row -> text.append(lineOf(row)));
    return text + gist();
  }

  /** The errors over all loads. */
  public String gist() {
    return gistOf("slowdown", errors(Row::slowdownError))
        + gistOf("sleeps", errors(Row::sleepsError))
        + gistOf("run time", rows.stream().flatMapToDouble(Row::timeErrors).toArray());
  }

  private static String lineOf(Row row) {
    Load load = row.real().load();
    return String.format(
        Locale.ROOT,
        "%-8s %7d %13s %6d %6s %7.2f %6.2f %6.2fx %8.0f %7.0f %6.2fx\n",
        load.preset(),
        load.threads(),
        load.minBytes() + ".." + load.maxBytes(),
        load.blocks(),
        load.pauseNs() == 0 ? "none" : load.pauseNs() + "ns",
        row.real().slowdown(),
        row.predicted().slowdown(),
        row.slowdownError(),
        row.real().sleeps(),
        row.predicted().sleeps(),
        row.sleepsError());
  }

  private static String gistOf(String figure, double[] errors) {
    return String.format(
        Locale.ROOT,
        "Error of %s: median %.2fx, worst %.2fx\n",
        figure,
        StatUtils.percentile(errors, 50),
        StatUtils.max(errors));
  }

  private double[] errors(ToDoubleFunction<Row> error) {
    return rows.stream().mapToDouble(error).toArray();
  }

  /** Never zero, which would mean that it was not measured. */
  private static long percent(double factor) {
    return Math.max(1, Math.min(MeasuredError.MAX_PERCENT, Math.round(100 * (factor - 1))));
  }
}
