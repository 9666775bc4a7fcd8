/** The search for the malloc settings that need the least memory within an allowed slowdown. */
@NullMarked
package io.arenasim.experiments.tune;

import org.jspecify.annotations.NullMarked;
