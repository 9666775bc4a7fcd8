package io.arenasim.experiments.run;

import akka.actor.typed.ActorSystem;
import io.arenasim.engine.Lane;
import io.arenasim.engine.time.EventLoop;

/** The nodes that a run's actors live on, as the node that leads it sees them. */
public interface ActorPlacement {
  /** This node alone. */
  ActorPlacement HERE =
      new ActorPlacement() {
        @Override
        public int leadNs() {
          return 1 << 14;
        }

        @Override
        public Lane open(ActorSystem<?> system, EventLoop eventLoop, ActorFactory factory) {
          return new Lane(system, eventLoop, factory, null);
        }
      };

  /** How far a thread should run ahead to make up for the cost of resuming it. */
  int leadNs();

  Lane open(ActorSystem<?> system, EventLoop eventLoop, ActorFactory factory);
}
