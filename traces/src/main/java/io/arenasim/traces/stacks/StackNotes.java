package io.arenasim.traces.stacks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.stacks.CodeLocation.CodeAddress;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import java.io.File;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;

/** The notes about stacks in one file of a recording; docs/recording-format.md has their layout. */
public final class StackNotes {
  public static final int MODULE = 32;
  public static final int SITE = 33;
  public static final int NAMES = 34;
  private static final int NO_MODULE = 0;
  private static final int OFFSET_BITS = 48;

  /** An offset in the module with this number. */
  public record Place(long module, long offset) {}

  private record LoadedFile(String path, long bytes, long changedSeconds) {}

  private record NotedSite(long site, long caller, Place place) {}

  private final Map<Long, LoadedFile> modules = new HashMap<>();
  private final List<NotedSite> sites = new ArrayList<>();

  /** Sites outnumber their places a hundredfold, so they share them. */
  private final Long2ObjectMap<Place> places = new Long2ObjectLinkedOpenHashMap<>();

  private final Map<Place, List<String>> names = new HashMap<>();

  /** Notes come in any order. Those of other types are ignored. */
  public void onNote(int type, long[] numbers) {
    if (type == MODULE && numbers.length >= 3) {
      modules.put(numbers[0], new LoadedFile(textFrom(3, numbers), numbers[1], numbers[2]));
    } else if (type == SITE && numbers.length >= 4) {
      Place place = new Place(numbers[2], numbers[3]);
      sites.add(
          new NotedSite(
              numbers[0],
              numbers[1],
              places.computeIfAbsent(
                  place.module() << OFFSET_BITS ^ place.offset(), key -> place)));
    } else if (type == NAMES && numbers.length >= 2) {
      names.put(new Place(numbers[0], numbers[1]), textFrom(2, numbers).lines().toList());
    }
    if (Math.max(sites.size(), modules.size() + names.size()) > CallStacks.MAX_SITES) {
      throw new BadInputException(
          "more than the limit of " + CallStacks.MAX_SITES + " stack frames");
    }
  }

  /**
   * The numbers of a note that gives a place these frames; none says that it has been looked up.
   */
  public static long[] namesNote(Place place, List<String> frames) {
    byte[] text = String.join("\n", CodeLocation.named(frames).frames()).getBytes(UTF_8);
    long[] words = new long[text.length / Long.BYTES + 1];
    ByteBuffer.wrap(Arrays.copyOf(text, words.length * Long.BYTES))
        .order(ByteOrder.LITTLE_ENDIAN)
        .asLongBuffer()
        .get(words);
    return LongStream.concat(LongStream.of(place.module(), place.offset()), LongStream.of(words))
        .toArray();
  }

  /** The places that nobody has looked up yet. */
  public List<Place> unnamed() {
    return places.values().stream().filter(place -> !names.containsKey(place)).toList();
  }

  public CodeAddress addressOf(Place place) {
    LoadedFile module = modules.get(place.module());
    return new CodeAddress(module == null ? "" : module.path(), place.offset());
  }

  /** Whether the file on this host is still the one that the process had loaded. */
  public boolean isUnchanged(Place place) {
    LoadedFile module = modules.get(place.module());
    if (module == null) {
      return false;
    }
    File file = new File(module.path());
    return file.length() == module.bytes()
        && TimeUnit.MILLISECONDS.toSeconds(file.lastModified()) == module.changedSeconds();
  }

  /** Replaces what {@code stacks} has under the same numbers, as a forked child's notes must. */
  public void addTo(CallStacks stacks) {
    Map<Place, CodeLocation> locations = new HashMap<>();
    for (NotedSite noted : sites) {
      stacks.define(
          noted.site(), noted.caller(), locations.computeIfAbsent(noted.place(), this::locationOf));
    }
  }

  private CodeLocation locationOf(Place place) {
    if (place.module() == NO_MODULE) {
      // A compiler at run time moves its code about, so the address would only split a site.
      return CodeLocation.named(List.of("[generated code]"));
    }
    List<String> frames = names.get(place);
    if (frames == null && isUnchanged(place)) {
      return CodeLocation.at(addressOf(place));
    }
    return CodeLocation.named(
        frames == null || frames.isEmpty() ? List.of(addressOf(place).label()) : frames);
  }

  private static String textFrom(int first, long[] numbers) {
    ByteBuffer bytes =
        ByteBuffer.allocate((numbers.length - first) * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asLongBuffer().put(numbers, first, numbers.length - first);
    return new String(bytes.array(), UTF_8).split("\0", 2)[0];
  }
}
