/** Records as JSON, through jackson-jr. */
@NullMarked
package io.arenasim.experiments.json;

import org.jspecify.annotations.NullMarked;
