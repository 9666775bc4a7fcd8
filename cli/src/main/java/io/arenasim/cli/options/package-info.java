/** Options that several commands share. */
@NullMarked
package io.arenasim.cli.options;

import org.jspecify.annotations.NullMarked;
