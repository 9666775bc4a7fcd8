/** What commands print, and the files that they write. */
@NullMarked
package io.arenasim.cli.output;

import org.jspecify.annotations.NullMarked;
