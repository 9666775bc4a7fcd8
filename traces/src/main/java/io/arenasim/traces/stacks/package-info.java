/** The call stacks behind the site numbers of a trace or a workload. */
@NullMarked
package io.arenasim.traces.stacks;

import org.jspecify.annotations.NullMarked;
