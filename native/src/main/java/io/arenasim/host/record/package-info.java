/** Running a real program with the recorder preloaded. */
@NullMarked
package io.arenasim.host.record;

import org.jspecify.annotations.NullMarked;
