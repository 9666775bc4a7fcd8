package io.arenasim.traces;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The calls and events of a trace, each with the operands that follow its name, in order. */
public enum CallKind {
  MALLOC(Operand.ID, Operand.SIZE),
  CALLOC(Operand.ID, Operand.COUNT, Operand.SIZE),
  MEMALIGN(Operand.ID, Operand.ALIGN, Operand.SIZE),
  POSIX_MEMALIGN(Operand.ID, Operand.ALIGN, Operand.SIZE),
  ALIGNED_ALLOC(Operand.ID, Operand.ALIGN, Operand.SIZE),
  VALLOC(Operand.ID, Operand.SIZE),
  PVALLOC(Operand.ID, Operand.SIZE),
  REALLOC(Operand.ID, Operand.SIZE),
  REALLOCARRAY(Operand.ID, Operand.COUNT, Operand.SIZE),
  FREE(Operand.ID),
  TRIM(Operand.PAD),
  MALLOPT(Operand.NAME, Operand.VALUE),
  EXIT,
  STATS,
  FREE_AT(Operand.ADDRESS),
  SBRK(Operand.INCREMENT),
  MMAP(Operand.ID, Operand.ADDRESS, Operand.SIZE, Operand.PROT, Operand.FLAGS),
  MUNMAP(Operand.ADDRESS, Operand.SIZE),
  MPROTECT(Operand.ADDRESS, Operand.SIZE, Operand.PROT),
  READ(Operand.ADDRESS, Operand.SIZE),
  WRITE(Operand.ADDRESS, Operand.SIZE, Operand.BYTE),
  SYSREAD(Operand.ADDRESS, Operand.SIZE),
  SYSWRITE(Operand.ADDRESS, Operand.SIZE),
  /** The program writes this part of a live block. */
  TOUCH(Operand.ID, Operand.OFFSET, Operand.SIZE),
  /** What the real process had resident. The simulation is checked against it, never fed by it. */
  RSS(Operand.ANONYMOUS, Operand.FILE),
  /** From now on, this much resident memory is not malloc's: code, stacks, other mappings. */
  OUTSIDE(Operand.RESIDENT),
  /** How much of malloc's memory, and of the rest, a forked process still shares with others. */
  SHARED(Operand.HEAP, Operand.OUTSIDE),
  /** The thread forks. What follows is the child, in which no other thread lives on. */
  FORK,
  /** The process ends. */
  END;

  /** The kinds that are not events. */
  public static final List<CallKind> CALLS =
      Stream.of(values()).filter(kind -> !kind.isEvent()).toList();

  /** An operand; {@link Call} says which field holds it. */
  public enum Operand {
    ID,
    SIZE,
    COUNT,
    ALIGN,
    PAD,
    NAME,
    VALUE,
    ADDRESS,
    INCREMENT,
    PROT,
    FLAGS,
    BYTE,
    OFFSET,
    ANONYMOUS,
    FILE,
    RESIDENT,
    HEAP,
    OUTSIDE
  }

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<Operand> operands;

  private final boolean namesBlock;
  private final boolean takesAddress;

  CallKind(Operand... operands) {
    this.operands = List.of(operands);
    this.namesBlock = this.operands.contains(Operand.ID);
    this.takesAddress = this.operands.contains(Operand.ADDRESS);
  }

  public List<Operand> operands() {
    return operands;
  }

  public boolean namesBlock() {
    return namesBlock;
  }

  public boolean takesAddress() {
    return takesAddress;
  }

  /** Whether it is no call but something else that happened; see {@link TraceReader#nextEvent}. */
  public boolean isEvent() {
    return compareTo(TOUCH) >= 0;
  }

  /** Whether it is something that the program does to memory itself, not a call on malloc. */
  public boolean bypassesMalloc() {
    return this == SBRK || (takesAddress && this != FREE_AT);
  }

  public boolean resizes() {
    return this == REALLOC || this == REALLOCARRAY;
  }

  /** Whether it acts on the block that its ID already has. */
  public boolean takesBlock() {
    return this == FREE || this == TOUCH || resizes();
  }

  /** Whether the call gives back a block, or NULL. */
  public boolean returnsBlock() {
    return namesBlock && this != FREE && this != MMAP && this != TOUCH;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
