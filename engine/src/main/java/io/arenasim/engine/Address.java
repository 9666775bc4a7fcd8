package io.arenasim.engine;

import java.util.Locale;
import java.util.stream.IntStream;

/** Names a simulation's actors by number, whichever node they live on. */
public final class Address {
  /** What an actor is. There is one each of the first three. */
  public enum Role {
    KERNEL,
    GLOBALS,
    EXCHANGE,
    ARENA,
    THREAD
  }

  public static final int KERNEL = 0;
  public static final int GLOBALS = 1;
  public static final int EXCHANGE = 2;
  private static final int FIRST_NUMBERED = 4;

  private Address() {}

  public static int arena(int number) {
    return FIRST_NUMBERED + 2 * number;
  }

  /** Those of the first so many arenas. */
  public static int[] arenas(int count) {
    return IntStream.range(0, count).map(Address::arena).toArray();
  }

  public static int thread(int number) {
    return FIRST_NUMBERED + 2 * number + 1;
  }

  /** Whether it is the kernel, the globals or the exchange, which belong to no partition. */
  public static boolean isShared(int address) {
    return address < FIRST_NUMBERED;
  }

  public static Role roleOf(int address) {
    if (isShared(address)) {
      return Role.values()[address];
    }
    return address % 2 == 0 ? Role.ARENA : Role.THREAD;
  }

  /** The number of an arena or a thread. */
  public static int numberOf(int address) {
    return (address - FIRST_NUMBERED) / 2;
  }

  /** Such as {@code kernel} or {@code arena-3}. */
  public static String nameOf(int address) {
    String role = roleOf(address).name().toLowerCase(Locale.ROOT);
    return isShared(address) ? role : role + "-" + numberOf(address);
  }
}
