/** The heap inspector: a simulated process that takes typed calls, and views of its state. */
@NullMarked
package io.arenasim.cli.shell;

import org.jspecify.annotations.NullMarked;
