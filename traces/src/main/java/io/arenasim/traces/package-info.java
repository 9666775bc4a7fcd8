/** The calls that a program makes on malloc, and opening a trace of them in any format. */
@NullMarked
package io.arenasim.traces;

import org.jspecify.annotations.NullMarked;
