/** glibc's mtrace logs. */
@NullMarked
package io.arenasim.traces.mtrace;

import org.jspecify.annotations.NullMarked;
