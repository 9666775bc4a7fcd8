/** What threads ask for: calls, the blocks that they hold, and the programs that make the calls. */
@NullMarked
package io.arenasim.workloads;

import org.jspecify.annotations.NullMarked;
