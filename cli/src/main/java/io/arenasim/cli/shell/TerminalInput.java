package io.arenasim.cli.shell;

import io.arenasim.arenas.settings.MalloptParameter;
import io.arenasim.io.BadInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jline.reader.Candidate;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.terminal.impl.DumbTerminal;

/** Feeds the shell from a terminal, with line editing, history and completion. */
public final class TerminalInput {
  private static final int MAX_IDS_OFFERED = 200;

  private TerminalInput() {}

  /** Where there proves to be no terminal, this is {@link ScriptedInput#run}. */
  public static boolean run(Shell shell, PrintWriter err) throws IOException {
    try (Terminal terminal = TerminalBuilder.builder().system(true).dumb(true).build()) {
      if (terminal instanceof DumbTerminal) {
        return ScriptedInput.run(shell, System.in, err);
      }
      terminal.handle(Terminal.Signal.INT, signal -> shell.interrupt());
      terminal.writer().println("Try: malloc 24, free 1, bins, why. 'help' lists everything.");
      converse(readerOn(terminal, shell), shell, err);
      return true;
    }
  }

  private static void converse(LineReader reader, Shell shell, PrintWriter err) {
    while (!shell.hasQuit()) {
      try {
        shell.execute(reader.readLine("thread " + shell.thread() + "> "));
      } catch (BadInputException e) {
        err.println(e.getMessage());
      } catch (UserInterruptException e) {
        // Ctrl-C only drops the line.
      } catch (EndOfFileException e) {
        return;
      }
    }
  }

  /** What may follow the words that are already whole. */
  static List<String> completions(Shell shell, List<String> before) {
    if (before.isEmpty() || before.equals(List.of("help"))) {
      return Help.words();
    }
    if (before.equals(List.of("mallopt"))) {
      return Stream.of(MalloptParameter.values()).map(String::valueOf).toList();
    }
    List<String> ids = new ArrayList<>();
    if (before.size() == 1 && Set.of("free", "realloc", "chunk").contains(before.get(0))) {
      shell.process().session().ids().forEach((id, block) -> ids.add(Long.toUnsignedString(id)));
    }
    return ids.size() <= MAX_IDS_OFFERED ? ids : List.of();
  }

  private static LineReader readerOn(Terminal terminal, Shell shell) {
    LineReaderBuilder builder =
        LineReaderBuilder.builder()
            .terminal(terminal)
            .parser(new DefaultParser().quoteChars(new char[0]).escapeChars(new char[0]))
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
            .completer(
                (reader, line, candidates) ->
                    completions(shell, line.words().subList(0, line.wordIndex()))
                        .forEach(word -> candidates.add(new Candidate(word))));
    historyFile().ifPresent(file -> builder.variable(LineReader.HISTORY_FILE, file));
    return builder.build();
  }

  /** Empty where there is no home to write in; history then lasts as long as the shell. */
  private static Optional<Path> historyFile() {
    String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
    String state = System.getenv().getOrDefault("XDG_STATE_HOME", "");
    Path folder =
        (state.isEmpty() ? Path.of(home, ".local/state") : Path.of(state)).resolve("arenasim");
    boolean isUsable = folder.toFile().mkdirs() || Files.isWritable(folder);
    return isUsable ? Optional.of(folder.resolve("history")) : Optional.empty();
  }
}
