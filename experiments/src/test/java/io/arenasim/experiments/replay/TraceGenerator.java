package io.arenasim.experiments.replay;

import io.arenasim.arenas.settings.MalloptParameter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Makes random traces that reach deep into malloc. The same shape and seed give the same trace. */
public final class TraceGenerator {
  /** A kind of program. */
  public enum Shape {
    TINY_BLOCKS(1, 8, 600),
    SMALL_BLOCKS(3, 11, 900),
    LARGE_BINS(2, 15, 700),
    AROUND_THRESHOLDS(4, 19, 120),
    FORTY_THREADS(40, 13, 800),
    SECOND_HEAPS(2, 25, 60),
    CHANGING_SETTINGS(12, 18, 200);

    final int threads;
    final int sizeBits;
    final int liveBlocks;

    Shape(int threads, int sizeBits, int liveBlocks) {
      this.threads = threads;
      this.sizeBits = sizeBits;
      this.liveBlocks = liveBlocks;
    }
  }

  private static final String[] IMPOSSIBLE = {
    "18446744073709551615", "18446744073709547520", "9223372036854775808", "9223372036854775807",
    "9223372036854775784", "4611686018427387904", "140737488355328", "35184372088832"
  };

  private final Shape shape;
  private final SplittableRandom random;
  private final StringBuilder trace = new StringBuilder();
  private final IntArrayList live = new IntArrayList();
  private final long[] favouriteSizes = new long[12];
  private int thread;
  private int nextId;
  private boolean isGrowing = true;

  private TraceGenerator(Shape shape, long seed) {
    this.shape = shape;
    this.random = new SplittableRandom(seed * 31 + shape.ordinal());
    Arrays.setAll(favouriteSizes, i -> anySize());
  }

  public static String generate(Shape shape, long seed, int calls) {
    TraceGenerator generator = new TraceGenerator(shape, seed);
    for (int call = 0; call < calls; call++) {
      generator.step();
    }
    return generator.trace.append("0 stats\n").toString();
  }

  private void step() {
    if (random.nextInt(8) == 0) {
      thread = random.nextInt(shape.threads);
    }
    if (live.size() >= shape.liveBlocks
        || live.isEmpty()
        || random.nextInt(shape.liveBlocks * 2) == 0) {
      isGrowing = live.size() < shape.liveBlocks && (live.isEmpty() || !isGrowing);
    }
    int draw = random.nextInt(1000);
    if (draw < 25) {
      rare(draw);
    } else if (draw < 150 && !live.isEmpty()) {
      line("realloc", live.getInt(pick()), size() + 1);
    } else if (draw < (isGrowing ? 800 : 350) || live.isEmpty()) {
      allocate();
    } else {
      line(random.nextInt(50) == 0 ? "realloc %d 0" : "free %d", live.removeInt(pick()));
    }
  }

  private void allocate() {
    int id = nextId++;
    live.add(id);
    // A mapped block aligned to more than a page lands differently from run to run.
    long alignment = 1L << random.nextInt(3, 13);
    switch (random.nextInt(40)) {
      case 0, 1, 2, 3 -> line("calloc", id, 1 + random.nextInt(4), size() / 4);
      case 4, 5, 6 ->
          line("memalign", id, alignment - random.nextInt(2) * random.nextInt(8), size());
      case 7 -> line("posix_memalign", id, alignment, size());
      case 8 -> line("aligned_alloc", id, alignment - random.nextInt(2), size());
      case 9 -> line(random.nextBoolean() ? "valloc" : "pvalloc", id, size());
      case 10 -> line("reallocarray", id, 3, size() / 3 + 1);
      case 11 -> line("realloc", id, size() + 1);
      default -> line("malloc", id, size());
    }
  }

  private void rare(int draw) {
    String impossible = IMPOSSIBLE[random.nextInt(IMPOSSIBLE.length)];
    switch (draw) {
      case 0, 1, 2, 3, 4, 5, 6, 7 -> line("stats%s", "");
      case 8, 9, 10, 11, 12 -> line("exit%s", "");
      case 13, 14 -> line("trim", random.nextBoolean() ? 0 : random.nextInt(300_000));
      case 15 -> line("malloc", nextId++, impossible);
      case 16 -> line("calloc", nextId++, 1 + random.nextInt(3), impossible);
      // With both so large, their sum overflows in a glibc that lacks the fix of CVE-2026-0861.
      case 17 ->
          line(
              "memalign", nextId++, random.nextBoolean() ? "64 " + impossible : impossible + " 64");
      case 18 -> line("realloc", live.isEmpty() ? nextId++ : live.getInt(pick()), impossible);
      case 19 ->
          line("reallocarray", live.isEmpty() ? nextId++ : live.getInt(pick()), 5, impossible);
      default -> mallopt();
    }
  }

  private void mallopt() {
    if (shape != Shape.CHANGING_SETTINGS) {
      return;
    }
    MalloptParameter parameter =
        MalloptParameter.values()[random.nextInt(MalloptParameter.values().length)];
    int bound =
        switch (parameter) {
          case M_MXFAST -> 200;
          case M_ARENA_MAX, M_ARENA_TEST, M_MMAP_MAX -> 12;
          default -> 1 << random.nextInt(1, 22);
        };
    line("mallopt", parameter, random.nextInt(bound));
  }

  /** Often the newest or the oldest, so that neighbours are freed together. */
  private int pick() {
    return switch (random.nextInt(4)) {
      case 0 -> live.size() - 1;
      case 1 -> 0;
      default -> random.nextInt(live.size());
    };
  }

  private long size() {
    return random.nextBoolean() ? favouriteSizes[random.nextInt(favouriteSizes.length)] : anySize();
  }

  private long anySize() {
    int bits = random.nextInt(3) == 0 ? shape.sizeBits : random.nextInt(3, shape.sizeBits + 1);
    return random.nextLong(1L << bits);
  }

  private void line(String call, Object... operands) {
    trace.append(thread).append(' ');
    if (call.contains("%")) {
      trace.append(call.formatted(operands));
    } else {
      trace.append(call);
      Stream.of(operands).forEach(operand -> trace.append(' ').append(operand));
    }
    trace.append('\n');
  }
}
