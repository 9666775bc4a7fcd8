/** The HTML report. */
@NullMarked
package io.arenasim.report;

import org.jspecify.annotations.NullMarked;
