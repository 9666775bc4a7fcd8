package io.arenasim.experiments.replay;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/** Makes short random programs with one error in the middle. */
final class MisuseGenerator {
  private static final int[] SIZES = {
    24, 24, 40, 120, 136, 248, 504, 1032, 1272, 4088, 70_008, 200_000
  };
  private static final String[] SETTINGS = {
    "", "", "tcache_count=0", "tcache_count=1", "tcache_count=2:mxfast=0", "tcache_max=5000"
  };

  /** Flags on their own, plausible sizes, and garbage. */
  private static final int[] BYTES = {
    0, 0, 1, 0x21, 0x31, 0x41, 0x41, 0x42, 0x45, 0x48, 0x91, 0xff
  };

  private final SplittableRandom random;
  private final StringBuilder calls = new StringBuilder();
  private final Map<Integer, Integer> liveSizes = new TreeMap<>();
  private final List<Integer> freed = new ArrayList<>();
  private final int[] sizes;
  private final int threads;
  private int thread;
  private int nextId;

  private MisuseGenerator(long seed) {
    random = new SplittableRandom(seed);
    sizes = random.ints(1 + random.nextInt(4), 0, SIZES.length).map(at -> SIZES[at]).toArray();
    threads = 1 + random.nextInt(3) / 2;
  }

  static Scenario generate(long seed, RealBuild build) {
    return generate(seed, build, SETTINGS);
  }

  /** The program runs under one of these tunables. */
  static Scenario generate(long seed, RealBuild build, String... settings) {
    MisuseGenerator generator = new MisuseGenerator(seed);
    SplittableRandom random = generator.random;
    generator.soundCalls(2 + random.nextInt(25), 80);
    generator.soundCalls(random.nextInt(20), 25);
    generator.error();
    generator.soundCalls(30, 45);
    String tunables = settings[random.nextInt(settings.length)];
    return Scenario.of(build, generator.calls.toString(), "misuse", "glibc", "tunables", tunables);
  }

  private void soundCalls(int count, int allocatingPercent) {
    for (int call = 0; call < count; call++) {
      thread = random.nextInt(6) == 0 ? random.nextInt(threads) : thread;
      int draw = random.nextInt(40);
      if (liveSizes.isEmpty() || random.nextInt(100) < allocatingPercent) {
        allocate(
            draw == 0 ? "calloc %d 1 %d" : draw == 1 ? "memalign %d 64 %d" : "malloc %d %d",
            nextId++);
      } else if (draw < 4) {
        allocate("realloc %d %d", pickLive());
      } else if (draw == 4) {
        line(thread == 0 ? "trim 0" : "exit");
      } else {
        int id = pickLive();
        liveSizes.remove(id);
        freed.add(id);
        line("free " + id);
      }
    }
  }

  private void error() {
    if (liveSizes.isEmpty() || (!freed.isEmpty() && random.nextInt(5) < 2)) {
      int back = random.nextBoolean() ? 0 : random.nextInt(freed.size());
      line("free " + freed.get(freed.size() - 1 - back));
      return;
    }
    int id = pickLive();
    int size = liveSizes.get(id);
    if (random.nextInt(6) == 0) {
      line("free_at " + id + "+" + List.of(1, 8, 16, 16).get(random.nextInt(4)));
    } else if (size != SIZES[SIZES.length - 1]) {
      int excess = List.of(1, 1, 2, 8, 8, 16, 24).get(random.nextInt(7));
      int from = random.nextBoolean() ? 0 : size;
      line(
          "write %d+%d %d %d"
              .formatted(id, from, size - from + excess, BYTES[random.nextInt(BYTES.length)]));
    }
  }

  private void allocate(String form, int id) {
    liveSizes.put(id, sizes[random.nextInt(sizes.length)]);
    line(form.formatted(id, liveSizes.get(id)));
  }

  private int pickLive() {
    return List.copyOf(liveSizes.keySet()).get(random.nextInt(liveSizes.size()));
  }

  private void line(String call) {
    calls.append(thread).append(' ').append(call).append('\n');
  }
}
