package io.arenasim.traces;

import io.arenasim.traces.stacks.CallStacks;
import java.util.List;

/** A view of another reader that watches its calls go by. Closing it closes the other. */
public abstract class ForwardingReader implements TraceReader {
  protected final TraceReader source;

  protected ForwardingReader(TraceReader source) {
    this.source = source;
  }

  @Override
  public final String place(long position) {
    return source.place(position);
  }

  @Override
  public final TraceOrigin origin() {
    return source.origin();
  }

  @Override
  public final List<String> warnings() {
    return source.warnings();
  }

  @Override
  public final CallStacks stacks() {
    return source.stacks();
  }

  @Override
  public final void close() {
    source.close();
  }
}
