package io.arenasim.experiments.run;

import akka.actor.typed.ActorSystem;
import io.arenasim.engine.Calendar;
import io.arenasim.engine.Lane;

/** The nodes that a run's actors live on, as the node that leads it sees them. */
public interface Venue {
  /** This node alone. */
  Venue HERE =
      new Venue() {
        @Override
        public int leadNs() {
          return 1 << 14;
        }

        @Override
        public Lane open(ActorSystem<?> system, Calendar calendar, Casting casting) {
          return new Lane(system, calendar, casting, null);
        }
      };

  /** How far a thread should run ahead to make up for the cost of resuming it. */
  int leadNs();

  Lane open(ActorSystem<?> system, Calendar calendar, Casting casting);
}
