package io.arenasim.traces.recording;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.recording.RecordingHeader.Flag;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Says in which ways a recording falls short of its process. */
final class RecordingWarnings {
  private RecordingWarnings() {}

  /** Why the file does not reach the end that was meant. */
  static Optional<String> earlyEnd(RecordingHeader header, boolean isCutShort) {
    int cause = header.stopCause();
    String why = isCutShort ? "the file is cut short" : "";
    if (cause != 0 && !StopCauses.wasAskedFor(cause)) {
      why = "recording stopped early because " + StopCauses.describe(cause);
    } else if (cause == 0 && !header.is(Flag.ENDED)) {
      why = "the program was killed, crashed or is still running";
    }
    return why.isEmpty()
        ? Optional.empty()
        : Optional.of(why + "; the trace ends at its last whole record");
  }

  /** What is missing before that end. */
  static List<String> gaps(RecordingHeader header) {
    List<String> gaps = new ArrayList<>();
    if (header.is(Flag.OWN_ALLOCATOR)) {
      gaps.add(ownAllocator(header) + "; only the calls that reached glibc are here");
    } else if (header.breakStart() == 0 && !header.is(Flag.FORKED)) {
      gaps.add(BadInputException.quote(header.program()) + " never called malloc");
    } else if (!header.isVersionOne() && !header.is(Flag.WATCHED)) {
      gaps.add(
          "the process could not be watched from outside, so every block counts as written"
              + " and the memory that is not malloc's is unknown");
    }
    if (header.lostCalls() > 0) {
      gaps.add("calls in or after a signal handler were lost: " + header.lostCalls());
    }
    if (header.unrecordedCount() > 0) {
      gaps.add(unrecorded(header));
    }
    return gaps;
  }

  static String ownAllocator(RecordingHeader header) {
    return BadInputException.quote(header.program())
        + " brings its own allocator in place of glibc's";
  }

  private static String unrecorded(RecordingHeader header) {
    List<String> entries = header.unrecorded();
    String named =
        entries.stream()
            .map(entry -> entry.split(" ", 2))
            .filter(words -> words.length == 2 && words[0].matches("\\d+"))
            .map(words -> BadInputException.quote(words[1]) + " (process " + words[0] + ")")
            .collect(Collectors.joining(", "));
    int others = header.unrecordedCount() - entries.size();
    return "not recorded: "
        + named
        + (others > 0 ? " and " + others + " more" : "")
        + "; such a program is static, set-user-ID, started without LD_PRELOAD"
        + " or out of the file's reach";
  }
}
