package io.arenasim.engine;

/** Carries a request to an actor and brings its reply back. No virtual time passes. */
public interface Transport {
  <R> R ask(int address, Request<R> request);
}
