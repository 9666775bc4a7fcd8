package io.arenasim.engine.time;

/** The virtual time of whoever is at work. */
public final class VirtualClock {
  private long nowNs;

  public long nowNs() {
    return nowNs;
  }

  public void set(long ns) {
    nowNs = ns;
  }

  public void spend(long ns) {
    nowNs += ns;
  }

  public void waitUntil(long ns) {
    nowNs = Math.max(nowNs, ns);
  }
}
