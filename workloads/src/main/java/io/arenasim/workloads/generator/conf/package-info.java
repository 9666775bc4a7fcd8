/** Experiment files as trees of text that remember where each value was written. */
@NullMarked
package io.arenasim.workloads.generator.conf;

import org.jspecify.annotations.NullMarked;
