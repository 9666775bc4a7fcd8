package io.arenasim.io;

/** Something other than the input went wrong, such as a lost node. The message is one line. */
public final class FailureException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public FailureException(String message) {
    super(message);
  }

  public FailureException(String message, Throwable cause) {
    super(message, cause);
  }
}
