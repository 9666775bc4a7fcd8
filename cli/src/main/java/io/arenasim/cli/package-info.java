/** The entry point of the arenasim command. */
@NullMarked
package io.arenasim.cli;

import org.jspecify.annotations.NullMarked;
