package io.arenasim.benchmarks;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Behaviors;

/** Starts and stops an empty actor system: what a trivial run's start-up is measured against. */
final class BareAkka {
  private BareAkka() {}

  public static void main(String[] args) {
    ActorSystem.create(Behaviors.empty(), "bare");
    System.exit(0);
  }
}
