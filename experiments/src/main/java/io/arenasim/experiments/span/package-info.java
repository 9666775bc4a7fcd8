/**
 * One run on several nodes, whatever carries the frames between them. One node leads and keeps the
 * time.
 */
@NullMarked
package io.arenasim.experiments.span;

import org.jspecify.annotations.NullMarked;
