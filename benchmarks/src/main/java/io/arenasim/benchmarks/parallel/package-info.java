/** How one run gains from more lanes and more nodes. */
@NullMarked
package io.arenasim.benchmarks.parallel;

import org.jspecify.annotations.NullMarked;
