/** The commands and their terminal output. */
@NullMarked
package io.arenasim.cli;

import org.jspecify.annotations.NullMarked;
