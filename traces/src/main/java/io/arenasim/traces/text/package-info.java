/** The text trace. */
@NullMarked
package io.arenasim.traces.text;

import org.jspecify.annotations.NullMarked;
