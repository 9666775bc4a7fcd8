package io.arenasim.machine;

import io.arenasim.io.Names;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The processor families whose malloc is modelled. */
public enum Architecture {
  X86_64("x86-64", 8, 47, "amd64", "x64"),
  /** Its address space has 48 bits, but malloc never reaches the upper half. */
  AARCH64("aarch64", 8, 47, "arm64"),
  I386("i386", 4, 32, "i486", "i586", "i686", "x86");

  private final String label;
  private final int wordBytes;
  private final int addressBits;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> aliases;

  Architecture(String label, int wordBytes, int addressBits, String... aliases) {
    this.label = label;
    this.wordBytes = wordBytes;
    this.addressBits = addressBits;
    this.aliases = List.of(aliases);
  }

  /** Also takes the names that {@code uname -m}, Debian and Java use. */
  public static Architecture named(String text) {
    String name = text.strip().toLowerCase(Locale.ROOT).replace('_', '-');
    return Stream.of(values())
        .filter(architecture -> architecture.aliases.contains(name))
        .findFirst()
        .orElseGet(() -> Names.choose("architecture", name, values()));
  }

  public int wordBytes() {
    return wordBytes;
  }

  public int addressBits() {
    return addressBits;
  }

  @Override
  public String toString() {
    return label;
  }
}
