/** Where a scripted thread keeps its blocks. */
@NullMarked
package io.arenasim.workloads.generator.blocks;

import org.jspecify.annotations.NullMarked;
