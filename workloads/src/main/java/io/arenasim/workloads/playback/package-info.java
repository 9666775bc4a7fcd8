/** Playing a trace: what its IDs stand for, and how its threads overlap in a run. */
@NullMarked
package io.arenasim.workloads.playback;

import org.jspecify.annotations.NullMarked;
