/** Reading what users type and save, and writing files so that none is left half-written. */
@NullMarked
package io.arenasim.io;

import org.jspecify.annotations.NullMarked;
