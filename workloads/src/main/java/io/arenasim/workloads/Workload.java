package io.arenasim.workloads;

/**
 * A simulated program. A run starts with thread 0 alone, which starts the others through the
 * exchange. It is over when every thread has ended; threads left asleep on the exchange by then are
 * a fault of the workload, and reported as one.
 */
public interface Workload {
  /** A fresh program for this thread; the same on every node. */
  Program program(int thread);

  /** A fresh exchange. Only the node that leads the run makes one. */
  Exchange exchange();

  /** The calls that a run will make, for showing progress; zero if unknown. */
  long expectedCalls();

  /** Fixes how the machine's costs vary during the run. */
  default long seed() {
    return 0;
  }
}
