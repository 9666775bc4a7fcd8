/**
 * The address space, pages, limits and cores, and the actor that serves them one request at a time.
 */
@NullMarked
package io.arenasim.kernel;

import org.jspecify.annotations.NullMarked;
