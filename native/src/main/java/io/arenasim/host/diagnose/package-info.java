/** What a running process, or the files saved from one, tell about its memory. */
@NullMarked
package io.arenasim.host.diagnose;

import org.jspecify.annotations.NullMarked;
