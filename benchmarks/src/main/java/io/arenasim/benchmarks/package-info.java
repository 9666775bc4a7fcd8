/** Measures the simulator beside the real thing. Nothing here runs in the tests. */
@NullMarked
package io.arenasim.benchmarks;

import org.jspecify.annotations.NullMarked;
