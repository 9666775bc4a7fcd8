/** The steps of an experiment file's scripts. */
@NullMarked
package io.arenasim.workloads.generator.steps;

import org.jspecify.annotations.NullMarked;
