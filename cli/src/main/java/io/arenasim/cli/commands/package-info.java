/** One class for each command. */
@NullMarked
package io.arenasim.cli.commands;

import org.jspecify.annotations.NullMarked;
