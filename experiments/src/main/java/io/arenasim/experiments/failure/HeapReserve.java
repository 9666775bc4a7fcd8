package io.arenasim.experiments.failure;

import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Heap that is set aside, so that when the rest is full there is room to clean up and to say so.
 */
public final class HeapReserve {
  private static final int BYTES = 4 << 20;
  private static final AtomicReference<byte @Nullable []> HELD = new AtomicReference<>();

  private HeapReserve() {}

  public static void take() {
    if (HELD.get() == null) {
      HELD.set(new byte[BYTES]);
    }
  }

  /** Call this first on catching an {@link OutOfMemoryError}: even loading a class needs heap. */
  public static void release() {
    HELD.set(null);
  }
}
