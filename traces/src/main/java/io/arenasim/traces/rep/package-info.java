/** The .rep traces of malloc labs. */
@NullMarked
package io.arenasim.traces.rep;

import org.jspecify.annotations.NullMarked;
