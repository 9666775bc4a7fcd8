/** The log that glibc's {@code mtrace()} writes and its {@code mtrace} script reads. */
@NullMarked
package io.arenasim.workloads.trace.mtrace;

import org.jspecify.annotations.NullMarked;
