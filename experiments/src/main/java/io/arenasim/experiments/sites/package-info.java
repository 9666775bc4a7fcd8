/** Which places in a program hold memory, pin it, and wait for locks. */
@NullMarked
package io.arenasim.experiments.sites;

import org.jspecify.annotations.NullMarked;
