/** The binary file that the recorder writes. */
@NullMarked
package io.arenasim.workloads.trace.recording;

import org.jspecify.annotations.NullMarked;
