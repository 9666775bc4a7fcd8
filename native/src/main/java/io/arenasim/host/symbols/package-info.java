/** Names for addresses in programs and libraries, from GNU binutils. */
@NullMarked
package io.arenasim.host.symbols;

import org.jspecify.annotations.NullMarked;
