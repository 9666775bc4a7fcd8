package io.arenasim.experiments.failure;

import io.arenasim.experiments.sampling.Progress;
import io.arenasim.io.BadInputException;
import io.arenasim.io.FailureException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.util.Arrays;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/** Explains any throwable in one line, so that no failure ends as a stack trace or in silence. */
public final class Failures {
  private static final String DEBUG = "arenasim.debug";
  private static final int LONGEST_MESSAGE_CHARS = 2000;

  private Failures() {}

  /** A {@link BadInputException} or a {@link FailureException} whose message is one line. */
  public static RuntimeException explain(Throwable thrown) {
    return explain(thrown, Progress.NONE);
  }

  /** The same for a run that had come as far as {@code progress}. */
  public static RuntimeException explain(Throwable thrown, Progress progress) {
    if (Boolean.getBoolean(DEBUG)) {
      thrown.printStackTrace();
    }
    if (thrown instanceof BadInputException) {
      return new BadInputException(firstLine(thrown.getMessage()));
    }
    return new FailureException(firstLine(reasonFor(thrown, progress)), thrown);
  }

  private static @Nullable String reasonFor(Throwable thrown, Progress progress) {
    OutOfMemoryError outOfMemory = ExceptionUtils.throwableOfType(thrown, OutOfMemoryError.class);
    if (outOfMemory != null && !(thrown instanceof FailureException)) {
      return HeapExhaustion.describe(outOfMemory, progress);
    }
    Throwable cause = thrown instanceof UncheckedIOException ? thrown.getCause() : thrown;
    if (cause instanceof FileSystemException failure && failure.getReason() == null) {
      return BadInputException.of(String.valueOf(failure.getFile()), failure).getMessage();
    }
    if (thrown instanceof FailureException || cause instanceof IOException) {
      return thrown.getMessage();
    }
    if (thrown instanceof LinkageError) {
      return "Java could not load part of arenasim: " + ExceptionUtils.getRootCause(thrown);
    }
    return "internal error: %s%s; JAVA_OPTS=-D%s=true prints the stack trace"
        .formatted(firstLine(thrown.toString()), placeOf(thrown), DEBUG);
  }

  private static String placeOf(Throwable thrown) {
    return Arrays.stream(thrown.getStackTrace())
        .filter(frame -> frame.getClassName().startsWith("io.arenasim."))
        .findFirst()
        .map(frame -> " (" + frame.getFileName() + ":" + frame.getLineNumber() + ")")
        .orElse("");
  }

  private static String firstLine(@Nullable String message) {
    String line = String.valueOf(message).lines().findFirst().orElse("");
    return StringUtils.abbreviate(line, LONGEST_MESSAGE_CHARS);
  }
}
