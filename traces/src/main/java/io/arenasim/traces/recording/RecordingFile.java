package io.arenasim.traces.recording;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.reading.TraceInput;
import io.arenasim.traces.recording.RecordingHeader.Flag;
import io.arenasim.traces.recording.RecordingHeader.ForkPoint;
import io.arenasim.traces.recording.SegmentScanner.NoteListener;
import io.arenasim.traces.stacks.StackNotes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One open file of a family. Nothing but its header is read until a record is asked for. */
final class RecordingFile implements AutoCloseable {
  private static final List<String> COMPRESSION_SUFFIXES = List.of("", ".gz", ".zst");

  final RecordingHeader header;
  private final TraceInput input;
  private final StackNotes stacks = new StackNotes();
  private @Nullable SegmentScanner segments;
  private @Nullable SegmentMerger records;

  RecordingFile(TraceInput input) {
    this.input = input;
    try {
      header = RecordingHeader.read(input.stream());
    } catch (IOException e) {
      throw input.unreadable(e);
    } catch (BadInputException e) {
      throw e.at(input.name());
    }
  }

  String name() {
    return input.name();
  }

  /** The segment that stands at the next record, or null at the end. */
  @Nullable Segment next(NoteListener notes) {
    try {
      if (records == null) {
        segments =
            new SegmentScanner(
                input.stream(),
                header,
                (type, numbers) -> {
                  notes.onNote(type, numbers);
                  stacks.onNote(type, numbers);
                });
        records = new SegmentMerger(segments, header.forkPoint().sequence());
      }
      return records.next();
    } catch (IOException e) {
      throw input.unreadable(e);
    } catch (BadInputException e) {
      throw e.at(input.name());
    }
  }

  /** Names come last in a file, so this reads to its end. No record can be read afterwards. */
  StackNotes stackNotes() {
    try {
      if (segments == null) {
        segments = new SegmentScanner(input.stream(), header, stacks::onNote);
      }
      segments.skipToEnd();
      return stacks;
    } catch (IOException e) {
      throw input.unreadable(e);
    } catch (BadInputException e) {
      throw e.at(input.name());
    }
  }

  boolean isCutShort() {
    return records != null && records.isCutShort();
  }

  /**
   * The files whose calls built this process's heap, oldest first, as far as they lie beside it.
   */
  List<RecordingFile> withAncestors() {
    List<RecordingFile> line = new ArrayList<>(List.of(this));
    for (var parent = parent(); parent.isPresent(); parent = parent.get().parent()) {
      line.add(0, parent.get());
    }
    return line;
  }

  @Override
  public void close() {
    input.close();
  }

  private Optional<RecordingFile> parent() {
    ForkPoint fork = header.forkPoint();
    Matcher parts =
        Pattern.compile("(?s)(.+)" + Pattern.quote(header.name().suffix()) + "(\\.gz|\\.zst)?")
            .matcher(name());
    if (!header.is(Flag.FORKED) || fork.parent().pid() == 0 || !parts.matches()) {
      return Optional.empty();
    }
    return COMPRESSION_SUFFIXES.stream()
        .map(suffix -> Path.of(parts.group(1) + fork.parent().suffix() + suffix))
        .filter(Files::isRegularFile)
        .findFirst()
        .flatMap(this::openIfParent);
  }

  /** The name may have gone to a later recording, or to anything else. */
  private Optional<RecordingFile> openIfParent(Path path) {
    TraceInput candidate = TraceInput.open(path);
    try {
      RecordingFile file = new RecordingFile(candidate);
      if (RecordingReader.recognises(candidate) && wasForkedFrom(file.header)) {
        return Optional.of(file);
      }
    } catch (BadInputException notARecording) {
      // The reader warns that the inherited heap is missing.
    }
    candidate.close();
    return Optional.empty();
  }

  private boolean wasForkedFrom(RecordingHeader other) {
    ForkPoint fork = header.forkPoint();
    return other.name().equals(fork.parent())
        && other.process().startedNs() == header.process().startedNs()
        && other.forkPoint().timeNs() < fork.timeNs();
  }
}
