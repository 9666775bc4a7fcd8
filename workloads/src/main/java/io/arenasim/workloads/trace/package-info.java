/** Reading traces of any format as one stream of calls. */
@NullMarked
package io.arenasim.workloads.trace;

import org.jspecify.annotations.NullMarked;
