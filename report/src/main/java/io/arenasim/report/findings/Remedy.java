package io.arenasim.report.findings;

import java.util.List;

/**
 * Something to try.
 *
 * @param settings what simulates it, each as {@code --set} takes it; none if nothing does
 * @param action what to do to the real program
 */
public record Remedy(List<String> settings, String action, String reason) {}
