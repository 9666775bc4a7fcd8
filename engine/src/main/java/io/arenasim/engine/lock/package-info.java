/** glibc's futex mutex in virtual time, and its counters. */
@NullMarked
package io.arenasim.engine.lock;

import org.jspecify.annotations.NullMarked;
