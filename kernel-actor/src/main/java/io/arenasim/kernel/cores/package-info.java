/** Which thread runs on which core, and for how long. */
@NullMarked
package io.arenasim.kernel.cores;

import org.jspecify.annotations.NullMarked;
