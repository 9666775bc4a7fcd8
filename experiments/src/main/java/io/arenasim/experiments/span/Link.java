package io.arenasim.experiments.span;

/**
 * An ordered, reliable channel between the leader and one follower. Any thread may send, and one
 * receives. Both ends may throw once it is lost.
 */
public interface Link {
  void send(Frame frame);

  /** Waits for the next frame. */
  Frame receive();
}
