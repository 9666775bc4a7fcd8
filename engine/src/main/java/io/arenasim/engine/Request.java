package io.arenasim.engine;

/**
 * A message to one of a simulation's actors: an immutable record that may cross the network.
 *
 * @param <R> the reply
 */
public interface Request<R> {
  /** The reply to a request that has nothing to report. */
  enum Ack {
    ACK
  }
}
