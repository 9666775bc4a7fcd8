package io.arenasim.workloads;

import io.arenasim.traces.stacks.CallStacks;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a program's threads share: queues, tables, critical sections, the trace being read. One
 * actor owns it, and threads put questions to it in virtual-time order.
 */
public interface Exchange extends AutoCloseable {
  /** An immutable record of primitives and arrays; it may cross the network. */
  interface Question {}

  /** An immutable record of primitives and arrays; it may cross the network. */
  interface Answer {}

  /** What an exchange can do to threads while it answers. */
  interface Threads {
    /** Starts the thread with this number, which has not been started before. */
    void start(int thread);

    /** Makes a thread that got no answer ask again. Does nothing to any other thread. */
    void wake(int thread);

    /** As {@link #wake}, but taking no time: a trace's pauses already hold the real wake-up. */
    void wakeAtOnce(int thread);
  }

  /** The answer, or null to make {@code thread} sleep until it is woken and asks the same again. */
  @Nullable Answer answer(int thread, Question question, Threads threads);

  /** False if threads wait here only to keep an order, and the real ones did not sleep for it. */
  default boolean areWaitsReal() {
    return true;
  }

  /** Shows each block that only the exchange holds. The block is reused between visits. */
  void forEachLive(Consumer<Block> visitor);

  /** What the user should be told once the run is over. */
  default List<String> warnings() {
    return List.of();
  }

  /** What the real process held, if the workload is a recording. */
  default RecordedMemory recorded() {
    return RecordedMemory.UNKNOWN;
  }

  /** What the sites of the program's calls stand for. Ask once the run is over. */
  default CallStacks stacks() {
    return new CallStacks();
  }

  @Override
  default void close() {}
}
