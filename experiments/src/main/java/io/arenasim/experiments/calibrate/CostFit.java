package io.arenasim.experiments.calibrate;

import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.util.List;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * Finds the values of some costs with the least squared misfit, by damped Gauss-Newton steps on
 * their logarithms. A simulation is slow and its result is rough, so the steps are few and slopes
 * are taken over wide spans, which rules out the library's own optimisers.
 */
final class CostFit {
  private static final int MAX_STEPS = 5;

  /**
   * Rough slopes mislead far from where they were taken, so a failed step is tried shorter. The
   * step after a good one may be longer.
   */
  private static final double FIRST_DAMPING = 0.15;

  private static final double DAMPING_RELIEF = 1.5;
  private static final double DAMPING_GROWTH = 2.5;
  private static final int RETRIES = 1;

  /** The weight that keeps a cost near its first value where the runs say little about it. */
  private static final double PULL = 0.1;

  /** The search ends with a step that leaves more than this share of the misfit. */
  private static final double WORTHWHILE = 0.95;

  /**
   * A cost to fit.
   *
   * @param span a factor that changes the results by clearly more than their roughness
   */
  record Unknown(Cost cost, double span) {}

  /** For each real figure, the logarithm of a profile's prediction over it. */
  interface LogErrors {
    double[] of(Machine machine);
  }

  private record Trial(Machine machine, RealVector misfit) {}

  private final Machine first;
  private final List<Unknown> unknowns;
  private final LogErrors whole;
  private final LogErrors brief;
  private double damping = FIRST_DAMPING;

  private CostFit(Machine first, List<Unknown> unknowns, LogErrors whole, LogErrors brief) {
    this.first = first;
    this.unknowns = unknowns;
    this.whole = whole;
    this.brief = brief;
  }

  /**
   * @param brief a cheaper stand-in for {@code whole}, of which only the slopes are used
   */
  static Machine of(Machine first, List<Unknown> unknowns, LogErrors whole, LogErrors brief) {
    return new CostFit(first, unknowns, whole, brief).search();
  }

  private Machine search() {
    Trial best = trial(first, whole);
    for (int step = 0; step < MAX_STEPS; step++) {
      double before = best.misfit().getNorm();
      best = stepFrom(best);
      if (best.misfit().getNorm() > WORTHWHILE * before) {
        break;
      }
    }
    return best.machine();
  }

  /** A better trial, or the same if none was found. */
  private Trial stepFrom(Trial from) {
    RealMatrix slopes = slopesAt(from);
    for (int retry = 0; retry <= RETRIES; retry++) {
      Trial next = trial(moved(from.machine(), stepFor(from.misfit(), slopes)), whole);
      if (next.misfit().getNorm() < from.misfit().getNorm()) {
        damping /= DAMPING_RELIEF;
        return next;
      }
      damping *= DAMPING_GROWTH;
    }
    return from;
  }

  /** The change that the slopes favour, if each span by which a cost moves counts as misfit. */
  private RealVector stepFor(RealVector misfit, RealMatrix slopes) {
    double[] weights =
        unknowns.stream()
            .mapToDouble(each -> Math.pow(damping / Math.log(each.span()), 2))
            .toArray();
    RealMatrix normal =
        slopes.transpose().multiply(slopes).add(MatrixUtils.createRealDiagonalMatrix(weights));
    return new QRDecomposition(normal)
        .getSolver()
        .solve(slopes.preMultiply(misfit))
        .mapMultiply(-1);
  }

  private Trial trial(Machine machine, LogErrors errors) {
    double[] pulls =
        unknowns.stream()
            .mapToDouble(each -> PULL * logChange(first, machine, each.cost()))
            .toArray();
    return new Trial(machine, new ArrayRealVector(errors.of(machine), pulls));
  }

  private RealMatrix slopesAt(Trial from) {
    Trial at = brief.equals(whole) ? from : trial(from.machine(), brief);
    RealMatrix slopes = MatrixUtils.createRealMatrix(at.misfit().getDimension(), unknowns.size());
    for (int column = 0; column < unknowns.size(); column++) {
      Cost cost = unknowns.get(column).cost();
      double span = unknowns.get(column).span();
      double value = (double) at.machine().get(cost);
      double other = value < (double) cost.max() ? Math.ceil(value * span) : value / span;
      Machine nearby = at.machine().with(cost, Math.round(other));
      RealVector rise = trial(nearby, brief).misfit().subtract(at.misfit());
      slopes.setColumnVector(column, rise.mapDivide(logChange(at.machine(), nearby, cost)));
    }
    return slopes;
  }

  private Machine moved(Machine from, RealVector logChanges) {
    Machine machine = from;
    for (int i = 0; i < unknowns.size(); i++) {
      Cost cost = unknowns.get(i).cost();
      double value = (double) from.get(cost) * Math.exp(logChanges.getEntry(i));
      machine = machine.with(cost, Math.round(value));
    }
    return machine;
  }

  private static double logChange(Machine from, Machine to, Cost cost) {
    return Math.log((double) to.get(cost) / (double) from.get(cost));
  }
}
