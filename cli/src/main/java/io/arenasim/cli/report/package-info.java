/** The HTML report. Java reads a result folder and thins its data; the page's scripts draw it. */
@NullMarked
package io.arenasim.cli.report;

import org.jspecify.annotations.NullMarked;
