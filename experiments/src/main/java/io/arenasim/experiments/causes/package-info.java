/** Why RSS is what it is: the moment that matters, and the causes that the heaps show then. */
@NullMarked
package io.arenasim.experiments.causes;

import org.jspecify.annotations.NullMarked;
