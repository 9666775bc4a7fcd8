package io.arenasim.io;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/** The user's input is at fault. The message is one line that names the place and the cause. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int QUOTED_CHARS = 60;

  public BadInputException(String message) {
    super(message);
  }

  /** Why {@code file} could not be read or written, in a user's words. */
  public static BadInputException of(Object file, IOException cause) {
    String reason = cause.getMessage();
    if (cause instanceof NoSuchFileException) {
      reason = "no such file or folder";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (cause instanceof FileSystemException failure) {
      reason = Objects.requireNonNullElse(failure.getReason(), "cannot be used");
    }
    return new BadInputException(file + ": " + reason);
  }

  /** The same complaint, about {@code place}: a file and line, or an option. */
  public BadInputException at(String place) {
    return new BadInputException(place + ": " + getMessage());
  }

  /** The user's text in quotes, kept short and free of control characters. */
  public static String quote(String text) {
    String shown = text.length() > QUOTED_CHARS ? text.substring(0, QUOTED_CHARS) + "..." : text;
    return "'" + shown.replaceAll("[\\p{Cc}\\p{Cf}]", "?") + "'";
  }
}
