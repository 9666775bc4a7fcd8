/** Turns whatever a command or a run throws into one line for the user. */
@NullMarked
package io.arenasim.experiments.failure;

import org.jspecify.annotations.NullMarked;
