/** Reading result folders. */
@NullMarked
package io.arenasim.report.folders;

import org.jspecify.annotations.NullMarked;
