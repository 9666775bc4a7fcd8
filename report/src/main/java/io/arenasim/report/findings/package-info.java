/** What is wrong with a run, and what to try. */
@NullMarked
package io.arenasim.report.findings;

import org.jspecify.annotations.NullMarked;
