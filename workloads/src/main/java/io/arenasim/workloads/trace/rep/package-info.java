/** The {@code .rep} traces of the malloc lab that systems courses set. */
@NullMarked
package io.arenasim.workloads.trace.rep;

import org.jspecify.annotations.NullMarked;
