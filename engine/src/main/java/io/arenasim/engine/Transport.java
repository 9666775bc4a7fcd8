package io.arenasim.engine;

import java.util.ArrayList;
import java.util.List;

/** Carries a request to an actor and brings its reply back. No virtual time passes. */
public interface Transport {
  <R> R ask(int address, Request<R> request);

  /** Puts one query to many actors, with one message for each node. The replies are in order. */
  default <R> List<R> askEach(int[] addresses, Request<R> request) {
    List<R> replies = new ArrayList<>(addresses.length);
    for (int address : addresses) {
      replies.add(ask(address, request));
    }
    return replies;
  }
}
