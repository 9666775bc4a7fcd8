package io.arenasim.io;

/** Small helpers for text that people read. */
public final class Texts {
  private Texts() {}

  /** The text, cut short with an ellipsis if it is longer than this. */
  public static String clip(String text, int maxChars) {
    return text.length() <= maxChars ? text : text.substring(0, maxChars) + "\u2026";
  }
}
