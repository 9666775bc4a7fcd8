/** Many runs side by side: the runner, and the sweep with its folder and table. */
@NullMarked
package io.arenasim.experiments.sweep;

import org.jspecify.annotations.NullMarked;
