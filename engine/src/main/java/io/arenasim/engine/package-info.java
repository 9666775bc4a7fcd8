/** Virtual time: the lane that orders actors' messages, the simulated mutex and the cost model. */
@NullMarked
package io.arenasim.engine;

import org.jspecify.annotations.NullMarked;
