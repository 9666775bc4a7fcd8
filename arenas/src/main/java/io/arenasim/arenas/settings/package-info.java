/** What a simulated process starts with: its glibc, allocator, policy and tunables. */
@NullMarked
package io.arenasim.arenas.settings;

import org.jspecify.annotations.NullMarked;
