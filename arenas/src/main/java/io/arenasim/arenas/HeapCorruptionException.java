package io.arenasim.arenas;

/** The simulated glibc would abort here; the message is its diagnosis. */
public final class HeapCorruptionException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public HeapCorruptionException(String diagnosis) {
    super(diagnosis);
  }
}
