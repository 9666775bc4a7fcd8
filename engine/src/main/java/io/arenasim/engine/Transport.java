package io.arenasim.engine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Carries a request to an actor and brings its reply back. No virtual time passes. */
public interface Transport {
  <R> R ask(int address, Request<R> request);

  /** Puts one query to many actors, with one message for each node. The replies are in order. */
  default <R> List<R> askEach(int[] addresses, Request<R> request) {
    return askEach(addresses, Collections.nCopies(addresses.length, request));
  }

  /** The same, with a query of its own for each. */
  default <R> List<R> askEach(int[] addresses, List<? extends Request<R>> requests) {
    List<R> replies = new ArrayList<>(addresses.length);
    for (int index = 0; index < addresses.length; index++) {
      replies.add(ask(addresses[index], requests.get(index)));
    }
    return replies;
  }
}
