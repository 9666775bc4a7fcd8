/** The recorder's binary format. */
@NullMarked
package io.arenasim.traces.recording;

import org.jspecify.annotations.NullMarked;
