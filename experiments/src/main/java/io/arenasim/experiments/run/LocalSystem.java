package io.arenasim.experiments.run;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;

/** An actor system for simulations on this machine. It opens no port. */
public final class LocalSystem implements AutoCloseable {
  private static final String SETTINGS =
      """
      akka {
        daemonic = on
        loglevel = OFF
        stdout-loglevel = OFF
        log-dead-letters = off
        use-slf4j = off
        jvm-shutdown-hooks = off
        coordinated-shutdown.run-by-actor-system-terminate = off
        library-extensions = []
        actor.typed.library-extensions = []
      }
      """;

  private final ActorSystem<?> system;

  private LocalSystem(ActorSystem<?> system) {
    this.system = system;
  }

  public static LocalSystem start() {
    Config config =
        ConfigFactory.parseString(SETTINGS).withFallback(ConfigFactory.defaultReference());
    return new LocalSystem(ActorSystem.create(Behaviors.empty(), "arenasim", config));
  }

  public ActorSystem<?> system() {
    return system;
  }

  @Override
  public void close() {
    system.terminate();
  }
}
