/** Starting a run's actors and driving them to the end. */
@NullMarked
package io.arenasim.experiments.run;

import org.jspecify.annotations.NullMarked;
