/** Measuring this host's machine profile. */
@NullMarked
package io.arenasim.host.calibrate;

import org.jspecify.annotations.NullMarked;
