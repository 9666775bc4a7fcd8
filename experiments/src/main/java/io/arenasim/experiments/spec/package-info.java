/**
 * What to simulate: defaults, a preset, file or trace, and options, resolved into one experiment.
 */
@NullMarked
package io.arenasim.experiments.spec;

import org.jspecify.annotations.NullMarked;
