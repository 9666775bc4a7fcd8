package io.arenasim.cluster.wire;

import akka.actor.typed.receptionist.ServiceKey;
import io.arenasim.cluster.wire.Message.ToLane;

/** What nodes list with the cluster's receptionist. */
public final class Services {
  /** One entry for each lane of each node. */
  public static final ServiceKey<ToLane> LANES = ServiceKey.create(ToLane.class, "lanes");

  private Services() {}
}
