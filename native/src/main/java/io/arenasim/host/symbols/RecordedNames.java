package io.arenasim.host.symbols;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.recording.StackAppendix;
import io.arenasim.traces.stacks.CodeLocation.CodeAddress;
import io.arenasim.traces.stacks.StackNotes;
import io.arenasim.traces.stacks.StackNotes.Place;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Puts names to the stacks of fresh recordings, while the programs are still at hand. */
public final class RecordedNames {
  private RecordedNames() {}

  /**
   * A failure costs only names, so it is a warning. Places that have been looked up are skipped.
   */
  public static void addTo(Collection<Path> files, Consumer<String> warnings) {
    if (!Symbolizer.isAvailable()) {
      warnings.accept(
          "without addr2line and nm (on Debian: apt install binutils), stacks have no names");
      return;
    }
    Map<Path, StackAppendix> recordings = new LinkedHashMap<>();
    List<CodeAddress> addresses = new ArrayList<>();
    for (Path file : files) {
      try {
        StackAppendix recording = new StackAppendix(file);
        StackNotes notes = recording.notes();
        notes.unnamed().stream()
            .filter(notes::isUnchanged)
            .map(notes::addressOf)
            .forEach(addresses::add);
        recordings.put(file, recording);
      } catch (BadInputException unreadable) {
        // Whoever lists the files says what is wrong with this one.
      }
    }
    Map<CodeAddress, List<String>> frames = Symbolizer.frames(addresses);
    recordings.forEach(
        (file, recording) -> {
          try {
            recording.append(namesNotes(recording.notes(), frames));
          } catch (IOException e) {
            warnings.accept(
                BadInputException.of(file, e).getMessage() + ", so its stacks have no names");
          }
        });
  }

  private static List<long[]> namesNotes(StackNotes notes, Map<CodeAddress, List<String>> frames) {
    List<long[]> all = new ArrayList<>();
    for (Place place : notes.unnamed()) {
      List<String> found = notes.isUnchanged(place) ? frames.get(notes.addressOf(place)) : null;
      all.add(StackNotes.namesNote(place, found == null ? List.of() : found));
    }
    return all;
  }
}
