/** heaptrack's data files, raw and interpreted. */
@NullMarked
package io.arenasim.workloads.trace.heaptrack;

import org.jspecify.annotations.NullMarked;
