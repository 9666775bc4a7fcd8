package io.arenasim.traces;

import io.arenasim.traces.stacks.CallStacks;
import java.util.List;

/** A trace of any format, as a stream of calls. Bad input is a {@link BadInputException}. */
public interface TraceReader extends AutoCloseable {
  /**
   * Refills {@code call} with the next one; false at the end. Whether an ID is live is the
   * consumer's to check, since it depends on which allocations fail.
   */
  boolean next(Call call);

  /**
   * As {@link #next}, but it also gives the {@linkplain CallKind#isEvent events} between calls, and
   * marks the allocations that are {@link Call#UNWRITTEN}.
   */
  default boolean nextEvent(Call call) {
    return next(call);
  }

  /** Names a {@link Call#position} for an error message, as {@code FILE:LINE}. */
  String place(long position);

  /** What the file says about the process that it came from. Known as soon as it is open. */
  TraceOrigin origin();

  /**
   * What the user should be told about the file. Complete once {@link #next} has returned false.
   */
  List<String> warnings();

  /** What each {@link Call#site} stands for. Ask once no further call is wanted. */
  default CallStacks stacks() {
    return new CallStacks();
  }

  @Override
  void close();
}
