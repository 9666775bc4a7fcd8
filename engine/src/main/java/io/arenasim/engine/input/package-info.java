/** What every reader of users' input shares: decoding, quantities and errors. */
@NullMarked
package io.arenasim.engine.input;

import org.jspecify.annotations.NullMarked;
