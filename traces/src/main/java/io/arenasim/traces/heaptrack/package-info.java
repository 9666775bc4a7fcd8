/** heaptrack's files. */
@NullMarked
package io.arenasim.traces.heaptrack;

import org.jspecify.annotations.NullMarked;
