/** The conclusions of the diagnose command, and their wording. */
@NullMarked
package io.arenasim.cli.diagnose;

import org.jspecify.annotations.NullMarked;
