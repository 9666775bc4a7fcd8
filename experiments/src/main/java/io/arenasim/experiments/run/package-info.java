/** Wiring one simulation: a replay, call by call, or a run with its metrics and result files. */
@NullMarked
package io.arenasim.experiments.run;

import org.jspecify.annotations.NullMarked;
