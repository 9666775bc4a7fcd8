package io.arenasim.traces;

/** A reader of a format that has events as well as calls. */
public interface EventReader extends TraceReader {
  @Override
  boolean nextEvent(Call call);

  /** With its touches left out, a block must count as written whole. */
  @Override
  default boolean next(Call call) {
    while (nextEvent(call)) {
      if (!call.kind.isEvent()) {
        call.options &= ~Call.UNWRITTEN;
        return true;
      }
    }
    return false;
  }
}
