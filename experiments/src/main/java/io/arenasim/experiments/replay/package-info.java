/** Making calls one at a time, in file order, and listing where the blocks go. */
@NullMarked
package io.arenasim.experiments.replay;

import org.jspecify.annotations.NullMarked;
