package io.arenasim.host.verify;

import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.host.verify.Verdict.Mismatch;
import io.arenasim.machine.Platform;
import io.arenasim.traces.Call;
import io.arenasim.traces.Requests;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongFunction;

/** Compares results one by one, and keeps the first mismatch of each kind. */
final class ResultComparer {

  private static final String MAPPED = "mmap+";

  private final long pageBytes;
  private final long heapSpanBytes;
  private final LongFunction<String> places;
  private final OptionalLong liveBreakStart;

  /** Their slack depends on the address that the kernel picked, so it differs from run to run. */
  private final LongOpenHashSet overAlignedMappings = new LongOpenHashSet();

  private long results;
  private long uncompared;
  private long liveAddresses;
  private Optional<Mismatch> withGlibc = Optional.empty();
  private Optional<Mismatch> withLiveProcess = Optional.empty();

  /** The live process's addresses are compared if {@code liveBreakStart} is given. */
  ResultComparer(Platform platform, LongFunction<String> places, OptionalLong liveBreakStart) {
    pageBytes = platform.pageBytes();
    heapSpanBytes = new Sizes(platform, Glibc.NEWEST).heapSpanBytes();
    this.places = places;
    this.liveBreakStart = liveBreakStart;
  }

  void compare(Call call, String real, String model, long liveAddress) {
    boolean isBlock = call.kind.returnsBlock();
    String realResult = isBlock ? withoutId(real) : real;
    String modelResult = isBlock ? withoutId(model) : model;
    boolean varies = isBlock && varies(call, realResult, modelResult);
    if (withGlibc.isEmpty()) {
      if (varies || Listings.agree(realResult, modelResult)) {
        results++;
        uncompared += varies ? 1 : 0;
      } else {
        withGlibc = mismatch(call, realResult, modelResult);
      }
    }
    if (isBlock && liveBreakStart.isPresent() && withLiveProcess.isEmpty()) {
      compareLive(call, modelResult, liveAddress);
    }
  }

  Verdict verdict() {
    return new Verdict(results, uncompared, withGlibc, liveAddresses, withLiveProcess);
  }

  private boolean varies(Call call, String real, String model) {
    boolean wasOverAligned = overAlignedMappings.remove(call.id) && call.kind.resizes();
    boolean isOverAligned = wasOverAligned || Requests.alignment(call) > pageBytes;
    boolean varies = isOverAligned && real.startsWith(MAPPED) && model.startsWith(MAPPED);
    if (varies) {
      overAlignedMappings.add(call.id);
    }
    return varies;
  }

  private void compareLive(Call call, String model, long address) {
    int plus = model.indexOf('+');
    long offset = address - liveBreakStart.getAsLong();
    String region = plus < 0 ? "brk" : model.substring(0, plus);
    if (!region.equals("brk")) {
      offset = address % (model.startsWith(MAPPED) ? pageBytes : heapSpanBytes);
    }
    String live = address == 0 ? "null" : region + "+0x" + Long.toHexString(offset);
    if (model.equals(live) || model.startsWith(live + " ")) {
      liveAddresses++;
    } else {
      withLiveProcess = mismatch(call, live + " (0x" + Long.toHexString(address) + ")", model);
    }
  }

  private Optional<Mismatch> mismatch(Call call, String real, String model) {
    String size = call.kind.returnsBlock() ? " of " + Requests.bytes(call) + " bytes" : "";
    String what = call.kind + size + " on thread " + call.thread;
    return Optional.of(
        call.position == Transcript.AFTER_THE_END
            ? new Mismatch("the end of the trace", "the heap's totals", real, model)
            : new Mismatch(places.apply(call.position), what, real, model));
  }

  private static String withoutId(String line) {
    return line.substring(line.indexOf(' ') + 1);
  }
}
