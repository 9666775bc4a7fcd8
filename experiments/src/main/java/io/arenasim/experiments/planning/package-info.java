/** When a run parts, joins again or moves to other nodes. No result depends on any of it. */
@NullMarked
package io.arenasim.experiments.planning;

import org.jspecify.annotations.NullMarked;
