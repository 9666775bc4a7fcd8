/** Running experiments. */
@NullMarked
package io.arenasim.experiments;

import org.jspecify.annotations.NullMarked;
