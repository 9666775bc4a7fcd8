/** The releases of glibc: the names by which people know them, and which behave alike. */
@NullMarked
package io.arenasim.arenas.releases;

import org.jspecify.annotations.NullMarked;
