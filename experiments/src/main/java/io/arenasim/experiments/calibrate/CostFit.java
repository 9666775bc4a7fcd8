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
 * their logarithms. A simulation is slow and its result is rough, so slopes are taken seldom and
 * over wide spans, which rules out the library's own optimisers. In between, each step corrects
 * them by Broyden's rule.
 */
final class CostFit {
  /** A stage takes the slopes anew, and then makes steps until some have failed. */
  private static final int MAX_STAGES = 2;

  private static final int MAX_STEPS = 6;
  private static final int MAX_FAILURES = 2;

  /**
   * Rough slopes mislead far from where they were taken, so a failed step is tried shorter. The
   * step after a good one may be longer.
   */
  private static final double FIRST_DAMPING = 0.2;

  private static final double DAMPING_RELIEF = 1.3;
  private static final double DAMPING_GROWTH = 1.5;

  /** What a shorter step changes is lost in the roughness. */
  private static final double LEAST_STEP_SPANS = 0.05;

  /** Enough damping to keep a cost where it is. */
  private static final double HELD = 1e6;

  /** Only enough to keep a cost near its first value where the runs say little about it. */
  private static final double WEAK_PULL = 0.1;

  /** The search ends with a stage that leaves more than this share of the misfit. */
  private static final double WORTHWHILE = 0.9;

  /**
   * A cost to fit.
   *
   * @param span a factor that changes the results by clearly more than their roughness
   * @param pull the weight of its first value, where a real figure has 1
   */
  record Unknown(Cost cost, double span, double pull) {
    Unknown(Cost cost, double span) {
      this(cost, span, WEAK_PULL);
    }
  }

  /** For each real figure, the logarithm of a profile's prediction over it. */
  interface LogErrors {
    double[] of(Machine machine);
  }

  private record Trial(Machine machine, RealVector misfit) {}

  private final Machine first;
  private final List<Unknown> unknowns;
  private final LogErrors errors;
  private Trial best;

  private CostFit(Machine first, List<Unknown> unknowns, LogErrors errors) {
    this.first = first;
    this.unknowns = unknowns;
    this.errors = errors;
    best = trial(first);
  }

  static Machine of(Machine first, List<Unknown> unknowns, LogErrors errors) {
    return new CostFit(first, unknowns, errors).search();
  }

  private Machine search() {
    for (int stage = 0; stage < MAX_STAGES; stage++) {
      double before = best.misfit().getNorm();
      descend(slopesAtBest());
      if (best.misfit().getNorm() > WORTHWHILE * before) {
        break;
      }
    }
    return best.machine();
  }

  private void descend(RealMatrix firstSlopes) {
    RealMatrix slopes = firstSlopes;
    double damping = FIRST_DAMPING;
    for (int step = 0, failures = 0; step < MAX_STEPS && failures < MAX_FAILURES; step++) {
      Machine machine = moved(stepFor(slopes, damping));
      RealVector change = spansBetween(best.machine(), machine);
      if (change.getNorm() < LEAST_STEP_SPANS) {
        return;
      }
      Trial next = trial(machine);
      RealVector surprise = next.misfit().subtract(best.misfit()).subtract(slopes.operate(change));
      slopes = slopes.add(surprise.outerProduct(change.mapDivide(change.dotProduct(change))));
      boolean isBetter = next.misfit().getNorm() < best.misfit().getNorm();
      best = isBetter ? next : best;
      failures += isBetter ? 0 : 1;
      damping = isBetter ? damping / DAMPING_RELIEF : damping * DAMPING_GROWTH;
    }
  }

  /** The change in spans that the slopes favour, if each span counts as misfit too. */
  private RealVector stepFor(RealMatrix slopes, double damping) {
    RealVector weights = new ArrayRealVector(unknowns.size(), damping * damping);
    RealVector free = solve(slopes, weights);
    for (int i = 0; i < unknowns.size(); i++) {
      Cost cost = unknowns.get(i).cost();
      if (best.machine().get(cost) == (free.getEntry(i) > 0 ? cost.max() : 1)) {
        weights.setEntry(i, HELD);
      }
    }
    return solve(slopes, weights);
  }

  private RealVector solve(RealMatrix slopes, RealVector weights) {
    RealMatrix normal =
        slopes
            .transpose()
            .multiply(slopes)
            .add(MatrixUtils.createRealDiagonalMatrix(weights.toArray()));
    return new QRDecomposition(normal)
        .getSolver()
        .solve(slopes.preMultiply(best.misfit()))
        .mapMultiply(-1);
  }

  private Trial trial(Machine machine) {
    double[] pulls =
        unknowns.stream()
            .mapToDouble(each -> each.pull() * logChange(first, machine, each.cost()))
            .toArray();
    return new Trial(machine, new ArrayRealVector(errors.of(machine), pulls));
  }

  /** By how much each error rises when each cost rises by its span. */
  private RealMatrix slopesAtBest() {
    RealMatrix slopes = MatrixUtils.createRealMatrix(best.misfit().getDimension(), unknowns.size());
    for (int column = 0; column < unknowns.size(); column++) {
      Cost cost = unknowns.get(column).cost();
      double span = unknowns.get(column).span();
      double value = (double) best.machine().get(cost);
      double other = value * span <= (double) cost.max() ? Math.ceil(value * span) : value / span;
      Machine nearby = best.machine().with(cost, Math.round(other));
      RealVector rise = trial(nearby).misfit().subtract(best.misfit());
      slopes.setColumnVector(
          column, rise.mapDivide(spansBetween(best.machine(), nearby).getEntry(column)));
    }
    return slopes;
  }

  private Machine moved(RealVector spans) {
    Machine machine = best.machine();
    for (int i = 0; i < unknowns.size(); i++) {
      Unknown unknown = unknowns.get(i);
      machine = machine.scaled(unknown.cost(), Math.pow(unknown.span(), spans.getEntry(i)));
    }
    return machine;
  }

  private RealVector spansBetween(Machine from, Machine to) {
    return new ArrayRealVector(
        unknowns.stream()
            .mapToDouble(each -> logChange(from, to, each.cost()) / Math.log(each.span()))
            .toArray());
  }

  private static double logChange(Machine from, Machine to, Cost cost) {
    return Math.log((double) to.get(cost) / (double) from.get(cost));
  }
}
