/** The data behind the report's charts. */
@NullMarked
package io.arenasim.report.charts;

import org.jspecify.annotations.NullMarked;
