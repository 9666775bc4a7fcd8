/** What concerns recordings alone: their families of files, and how well a simulation fits them. */
@NullMarked
package io.arenasim.experiments.recorded;

import org.jspecify.annotations.NullMarked;
