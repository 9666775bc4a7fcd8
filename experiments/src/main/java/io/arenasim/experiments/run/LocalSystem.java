package io.arenasim.experiments.run;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.arenasim.io.FailureException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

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

  private static final AtomicReference<@Nullable FutureTask<LocalSystem>> PREPARED =
      new AtomicReference<>();

  private final ActorSystem<?> system;

  private LocalSystem(ActorSystem<?> system) {
    this.system = system;
  }

  /** Begins to start one on another core; the next {@link #start} takes it over. */
  public static void prepare() {
    FutureTask<LocalSystem> starting = new FutureTask<>(LocalSystem::create);
    PREPARED.set(starting);
    Thread starter = new Thread(starting, "arenasim-start");
    starter.setDaemon(true);
    starter.start();
  }

  public static LocalSystem start() {
    FutureTask<LocalSystem> starting = PREPARED.getAndSet(null);
    try {
      return starting == null ? create() : starting.get();
    } catch (ExecutionException e) {
      throw new FailureException("could not start Akka: " + e.getCause(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new FailureException("the run was stopped", e);
    }
  }

  private static LocalSystem create() {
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
