package io.arenasim.cli.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.io.BadInputException;
import io.arenasim.io.TextInput;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Feeds the shell from a file or a pipe, with no prompts and no escape codes. */
public final class ScriptedInput {
  private static final int MAX_LINE_CHARS = 1 << 16;

  private final Reader in;
  private long lineNumber;
  private boolean followsReturn;

  private ScriptedInput(InputStream in) throws IOException {
    this.in = new BufferedReader(new InputStreamReader(TextInput.asUtf8(in), UTF_8));
  }

  /** Goes on after a line is refused, and returns whether none was. */
  public static boolean run(Shell shell, InputStream in, PrintWriter err) throws IOException {
    ScriptedInput script = new ScriptedInput(in);
    boolean isClean = true;
    for (String line = script.next(); line != null; line = shell.hasQuit() ? null : script.next()) {
      try {
        shell.execute(line);
      } catch (BadInputException e) {
        err.println("arenasim: " + e.at(script.place()).getMessage());
        isClean = false;
      }
    }
    return isClean;
  }

  /** Unlike readLine, this refuses an endless line at once. */
  private @Nullable String next() throws IOException {
    lineNumber++;
    StringBuilder line = new StringBuilder();
    int read = in.read();
    if (followsReturn && read == '\n') {
      read = in.read();
    }
    for (; read >= 0 && read != '\n' && read != '\r'; read = in.read()) {
      if (line.append((char) read).length() > MAX_LINE_CHARS) {
        throw new BadInputException("the line is longer than " + MAX_LINE_CHARS + " characters")
            .at(place());
      }
    }
    followsReturn = read == '\r';
    return read < 0 && line.isEmpty() ? null : line.toString();
  }

  private String place() {
    return "<stdin>:" + lineNumber;
  }
}
