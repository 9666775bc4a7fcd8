/** Workloads described in experiment files: scripts of steps, and the threads that follow them. */
@NullMarked
package io.arenasim.workloads.generator;

import org.jspecify.annotations.NullMarked;
