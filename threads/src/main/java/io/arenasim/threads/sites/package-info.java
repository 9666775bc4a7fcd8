/** What each thread counts for each place in the program that allocates. */
@NullMarked
package io.arenasim.threads.sites;

import org.jspecify.annotations.NullMarked;
