/** Replaying a trace on a real glibc, and comparing its listing with the model's. */
@NullMarked
package io.arenasim.host.verify;

import org.jspecify.annotations.NullMarked;
