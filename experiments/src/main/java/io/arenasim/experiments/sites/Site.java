package io.arenasim.experiments.sites;

import io.arenasim.experiments.json.Stored;
import java.util.List;

/**
 * A place in a program that allocates, as {@code details.json} lists it.
 *
 * @param frames innermost first
 */
public record Site(List<String> frames, @Stored.Inline SiteFigures figures) {}
