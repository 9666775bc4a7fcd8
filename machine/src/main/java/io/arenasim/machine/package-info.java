/** The simulated machine, and the profile file that gives its costs. */
@NullMarked
package io.arenasim.machine;

import org.jspecify.annotations.NullMarked;
