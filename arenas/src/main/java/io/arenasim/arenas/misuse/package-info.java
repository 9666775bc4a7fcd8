/** What glibc would find in memory, and the checks that it makes on it, for diagnosing misuse. */
@NullMarked
package io.arenasim.arenas.misuse;

import org.jspecify.annotations.NullMarked;
