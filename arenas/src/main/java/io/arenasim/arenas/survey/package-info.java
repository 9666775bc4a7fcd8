/** Why an arena's free memory is resident. Nothing here changes what the allocator does. */
@NullMarked
package io.arenasim.arenas.survey;

import org.jspecify.annotations.NullMarked;
