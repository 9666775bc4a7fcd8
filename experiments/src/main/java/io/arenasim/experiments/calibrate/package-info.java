/** Fits a machine profile to real runs of malloc, and measures how well it predicts others. */
@NullMarked
package io.arenasim.experiments.calibrate;

import org.jspecify.annotations.NullMarked;
