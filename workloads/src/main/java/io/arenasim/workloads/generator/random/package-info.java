/** Seeded random streams, and the distributions drawn from them. */
@NullMarked
package io.arenasim.workloads.generator.random;

import org.jspecify.annotations.NullMarked;
