/**
 * Looks into a simulated process: glibc's own diagnostics, explanations of calls, and timelines.
 */
@NullMarked
package io.arenasim.experiments.inspect;

import org.jspecify.annotations.NullMarked;
