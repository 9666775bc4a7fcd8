package io.arenasim.traces.stacks;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.Call;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The stack of each site, as a tree: a site is a place in the code, and the site that called it.
 */
public final class CallStacks {
  public static final int MAX_SITES = 1 << 23;
  private static final int MAX_FRAMES = 256;

  /** {@code caller} is {@link Call#NO_SITE} at the outer end of a stack. */
  public record Entry(int caller, CodeLocation location) {}

  private final Int2ObjectOpenHashMap<Entry> entries = new Int2ObjectOpenHashMap<>();

  /** A caller has a lower number than those that it calls, so no stack can loop. */
  public void define(long site, long caller, CodeLocation location) {
    if (site > Integer.MAX_VALUE || caller < 0 || caller >= site) {
      throw new BadInputException("a stack's number must be above its caller's, and fit 31 bits");
    }
    entries.put((int) site, new Entry((int) caller, location));
    if (entries.size() > MAX_SITES) {
      throw new BadInputException("more than the limit of " + MAX_SITES + " stack frames");
    }
  }

  public int size() {
    return entries.size();
  }

  public @Nullable Entry entry(int site) {
    return entries.get(site);
  }

  /** Callers come before those that they call. */
  public int[] sites() {
    int[] sites = entries.keySet().toIntArray();
    Arrays.sort(sites);
    return sites;
  }

  /** The addresses that may have better names. */
  public Stream<CodeLocation.CodeAddress> unresolved() {
    return entries.values().stream()
        .map(entry -> entry.location().unresolved())
        .filter(Objects::nonNull)
        .distinct();
  }

  public void resolve(Map<CodeLocation.CodeAddress, List<String>> frames) {
    Map<CodeLocation.CodeAddress, CodeLocation> named = new HashMap<>();
    frames.forEach((address, found) -> named.put(address, CodeLocation.named(found)));
    entries.replaceAll(
        (site, entry) -> {
          CodeLocation better = named.get(entry.location().unresolved());
          return better == null ? entry : new Entry(entry.caller(), better);
        });
  }

  /** Innermost first. A site that was never defined is known by its number. */
  public List<String> frames(int site) {
    List<String> frames = new ArrayList<>();
    for (Entry at = entry(site);
        at != null && frames.size() < MAX_FRAMES;
        at = entry(at.caller())) {
      frames.addAll(at.location().frames());
    }
    return frames.isEmpty() ? List.of("site " + site) : frames;
  }

  /**
   * For each site, the first whose frames read the same. A compiler may turn one line into several
   * calls, and to the reader those are one.
   */
  public Int2IntMap firstAlike() {
    Int2IntMap firsts = new Int2IntOpenHashMap(entries.size());
    Map<List<String>, Integer> byFrames = new HashMap<>();
    IdentityHashMap<CodeLocation, Integer> numbers = new IdentityHashMap<>();
    Long2IntMap byCallerAndNumber = new Long2IntOpenHashMap(entries.size());
    for (int site : sites()) {
      Entry entry = entries.get(site);
      int caller = firsts.getOrDefault(entry.caller(), entry.caller());
      int number =
          numbers.computeIfAbsent(
              entry.location(),
              location -> byFrames.computeIfAbsent(location.frames(), frames -> site));
      firsts.put(
          site,
          byCallerAndNumber.computeIfAbsent((long) caller << Integer.SIZE | number, key -> site));
    }
    return firsts;
  }
}
