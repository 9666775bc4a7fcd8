/** What a run found, and the files that hold it. */
@NullMarked
package io.arenasim.experiments.results;

import org.jspecify.annotations.NullMarked;
