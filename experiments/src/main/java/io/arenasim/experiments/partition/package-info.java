/**
 * One simulation on several lanes. Threads that can reach the same arenas form a partition, and
 * partitions meet only at the kernel, the globals and the exchange, in the order of their turns.
 */
@NullMarked
package io.arenasim.experiments.partition;

import org.jspecify.annotations.NullMarked;
