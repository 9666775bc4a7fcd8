/** What runs natively on this host: the recorder, and the replayer that asks the real glibc. */
@NullMarked
package io.arenasim.workloads.host;

import org.jspecify.annotations.NullMarked;
