package io.arenasim.host.record;

import io.arenasim.host.NativeTool;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.TraceOrigin;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Everything that a reader gives for one file. */
record Recorded(List<Call> events, List<String> warnings, TraceOrigin origin) {
  /** A scene of one of the test programs, with the library preloaded as on a host without Java. */
  static ProcessBuilder preloaded(Path file, List<String> command) {
    ProcessBuilder program = new ProcessBuilder(command);
    program.environment().clear();
    program.environment().put("ARENASIM_RECORD", file.toString());
    Path library = NativeTool.sharedLibrary(Recorder.class, Recorder.LIBRARY_SOURCE);
    program.environment().put("LD_PRELOAD", library.toString());
    return program;
  }

  static List<String> scene(String source, Object... arguments) {
    Stream<Object> program = Stream.of(NativeTool.executable(Recorded.class, source));
    return Stream.concat(program, Stream.of(arguments)).map(String::valueOf).toList();
  }

  static Recorded read(Path file) {
    try (TraceReader reader = Traces.open(file)) {
      List<Call> events = new ArrayList<>();
      for (Call call = new Call(); reader.nextEvent(call); call = new Call()) {
        events.add(call);
      }
      return new Recorded(events, reader.warnings(), reader.origin());
    }
  }

  /** The files of the processes that the first one started. */
  static List<Path> children(Path first) {
    try (Stream<Path> files = Files.list(first.getParent())) {
      return files.filter(path -> path.toString().startsWith(first + ".")).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  List<Call> all(CallKind kind) {
    return events.stream().filter(call -> call.kind == kind).toList();
  }

  Call last(CallKind kind) {
    List<Call> all = all(kind);
    return all.get(all.size() - 1);
  }

  List<Call> allocations(long sizeBytes) {
    return events.stream()
        .filter(call -> call.kind.returnsBlock() && call.sizeBytes == sizeBytes)
        .toList();
  }

  List<Call> touchesOf(Call allocation) {
    return events.subList(events.indexOf(allocation) + 1, events.size()).stream()
        .filter(call -> call.kind.takesBlock() && call.id == allocation.id)
        .takeWhile(call -> call.kind == CallKind.TOUCH)
        .toList();
  }

  /** How many pages of the block the trace has the program write. */
  long writtenPages(Call allocation) {
    List<Call> writes = allocation.isUnwritten() ? touchesOf(allocation) : List.of(allocation);
    return writes.stream().mapToLong(write -> (write.sizeBytes + 4095) / 4096).sum();
  }

  long writtenPages(long sizeBytes) {
    return writtenPages(allocations(sizeBytes).get(0));
  }
}
