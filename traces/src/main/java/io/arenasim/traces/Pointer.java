package io.arenasim.traces;

/**
 * An address as a trace names it. Traces hold no plain addresses of blocks, since those differ from
 * one allocator and process to the next.
 *
 * @param id what {@link Base#ID} refers to
 */
public record Pointer(Base base, long id, long offsetBytes) {
  public static final Pointer NULL = new Pointer(Base.ZERO, 0, 0);

  /** What the offset counts from. */
  public enum Base {
    /** The address that the ID was last given. */
    ID,
    /** The start of the program break. */
    BREAK,
    ZERO
  }

  /** As the text format has it. */
  @Override
  public String toString() {
    String offset = offsetBytes == 0 ? "" : (offsetBytes > 0 ? "+" : "") + offsetBytes;
    return switch (base) {
      case ID -> Long.toUnsignedString(id) + offset;
      case BREAK -> "brk" + offset;
      case ZERO -> offsetBytes == 0 ? "null" : "0x" + Long.toHexString(offsetBytes);
    };
  }
}
