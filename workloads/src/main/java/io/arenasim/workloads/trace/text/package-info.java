/** The text trace: one call a line. */
@NullMarked
package io.arenasim.workloads.trace.text;

import org.jspecify.annotations.NullMarked;
