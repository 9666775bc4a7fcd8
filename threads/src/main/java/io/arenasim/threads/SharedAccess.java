package io.arenasim.threads;

/**
 * What a running thread may ask of the kernel, the globals and the exchange. Before a step that
 * could need more, it pauses with nothing changed, and its partition asks for a meeting.
 */
public enum SharedAccess {
  /** The run is joined, or this turn is a meeting. */
  ALL,
  /** Only what has an expected reply: taking, renewing and leaving a core that is its own. */
  OWN_CORE,
  NONE
}
