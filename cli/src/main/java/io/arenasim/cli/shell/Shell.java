package io.arenasim.cli.shell;

import akka.actor.typed.ActorSystem;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.experiments.inspect.MallocInfo;
import io.arenasim.experiments.inspect.MallocStats;
import io.arenasim.io.BadInputException;
import io.arenasim.io.Quantities;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.TraceLine;
import io.arenasim.traces.TraceReader;
import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Carries out one line at a time. A line that is refused changes nothing. */
public final class Shell implements AutoCloseable {
  private static final Pattern BLANKS = Pattern.compile("[\\s\\h]+");

  private final Stepper stepper;
  private final PrintWriter out;
  private int thread;
  private boolean hasQuit;

  public Shell(ActorSystem<?> system, Setup setup, @Nullable TraceReader trace, PrintWriter out) {
    this.stepper = new Stepper(system, setup, trace, out);
    this.out = out;
  }

  void execute(String line) {
    List<String> words =
        BLANKS.splitAsStream(line.split("#", -1)[0]).filter(word -> !word.isEmpty()).toList();
    try {
      if (!words.isEmpty()) {
        execute(words.get(0), words.subList(1, words.size()));
      }
    } finally {
      out.flush();
    }
  }

  void interrupt() {
    stepper.interrupt();
  }

  boolean hasQuit() {
    return hasQuit;
  }

  int thread() {
    return thread;
  }

  InspectedProcess process() {
    return stepper.process();
  }

  @Override
  public void close() {
    stepper.close();
  }

  private void execute(String name, List<String> arguments) {
    Optional<ShellVerb> verb = ShellVerb.named(name);
    if (verb.isPresent()) {
      verb.get().check(arguments);
      obey(verb.get(), arguments.stream().findFirst());
    } else if (Character.isDigit(name.charAt(0))) {
      stepper.performTyped(TraceLine.parse(name + " " + String.join(" ", arguments)));
    } else {
      CallKind kind = TypedCalls.kindNamed(name).orElseThrow(() -> Help.unknown(name));
      stepper.performTyped(TypedCalls.parse(thread, kind, arguments, process().freshId()));
      if (kind == CallKind.EXIT) {
        hasQuit = thread == 0;
        thread = 0;
      }
    }
  }

  private void obey(ShellVerb verb, Optional<String> argument) {
    switch (verb) {
      case THREAD ->
          argument.ifPresentOrElse(this::switchTo, () -> out.println("thread " + thread));
      case STEP -> stepper.step(countIn(argument), true);
      case CONTINUE -> stepper.step(Long.MAX_VALUE, false);
      case UNDO -> stepper.undo(countIn(argument));
      case RESET -> reset();
      case WHY -> out.print(why());
      case BINS -> out.print(new BinsView(process()).of(arenaIn(argument)));
      case HEAP -> out.print(new HeapView(process()).of(arenaIn(argument)));
      case CHUNK -> out.print(new ChunkView(process()).of(idIn(argument.orElseThrow())));
      case ARENAS -> out.print(ArenasView.of(process()));
      case MAPS -> out.print(MapsView.of(process()));
      case MALLOC_STATS -> out.print(MallocStats.of(process().inspector()));
      case MALLOC_INFO ->
          out.print(MallocInfo.of(process().inspector(), process().session().setup()));
      case HELP -> out.print(argument.map(Help::about).orElseGet(Help::all));
      case QUIT -> hasQuit = true;
    }
  }

  private void switchTo(String number) {
    thread = (int) Quantities.within(Quantities.parseCount(number), 0, Call.MAX_THREADS - 1);
  }

  private void reset() {
    stepper.undo(Long.MAX_VALUE);
    thread = 0;
  }

  private String why() {
    return stepper
        .lastCall()
        .map(call -> call.heading() + "\n  " + String.join("\n  ", call.steps()) + "\n")
        .orElse("No call has been made yet.\n");
  }

  private Optional<Integer> arenaIn(Optional<String> argument) {
    int last = process().inspector().census().arenas() - 1;
    return argument.map(text -> (int) Quantities.within(Quantities.parseCount(text), 0, last));
  }

  private static long countIn(Optional<String> argument) {
    return argument.map(Quantities::parseCount).orElse(1L);
  }

  private static long idIn(String text) {
    try {
      return Long.parseUnsignedLong(text);
    } catch (NumberFormatException e) {
      throw new BadInputException(BadInputException.quote(text) + " is not a block's ID");
    }
  }
}
