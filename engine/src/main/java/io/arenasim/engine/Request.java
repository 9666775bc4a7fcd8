package io.arenasim.engine;

import org.jspecify.annotations.Nullable;

/**
 * A message to one of a simulation's actors: an immutable record that may cross the network.
 *
 * @param <R> the reply
 */
public interface Request<R> {
  /**
   * The reply, if it is certain as long as each thread has a core to itself. A partition then goes
   * on without waiting, and the real reply is compared later.
   */
  default @Nullable R expectedReply() {
    return null;
  }

  /** The reply to a request that has nothing to report. */
  enum Ack {
    ACK
  }
}
