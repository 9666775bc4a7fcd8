package io.arenasim.traces.mtrace;

import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.Requests;
import io.arenasim.traces.TraceReader;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.io.IOException;
import java.io.Writer;

/**
 * Writes calls as an mtrace log. Each block gets an address of its own, which is a name and not a
 * placement. Calls that mtrace does not log are left out.
 */
public final class MtraceWriter {
  private static final long FIRST_ADDRESS = 0x10000000;
  private static final long ALIGNMENT_BYTES = 16;

  private final Writer out;
  private final Long2LongOpenHashMap addresses = new Long2LongOpenHashMap();
  private long nextAddress = FIRST_ADDRESS;

  private MtraceWriter(Writer out) {
    this.out = out;
  }

  /** Writes the whole of {@code trace}. */
  public static void write(TraceReader trace, Writer out) throws IOException {
    MtraceWriter writer = new MtraceWriter(out);
    out.write("= Start\n");
    for (Call call = new Call(); trace.next(call); ) {
      if (call.kind.namesBlock()) {
        writer.write(call);
      }
    }
    out.write("= End\n");
  }

  private void write(Call call) throws IOException {
    long old = addresses.get(call.id);
    if (call.kind == CallKind.FREE || (old != 0 && call.resizesToZero())) {
      addresses.remove(call.id);
      out.write(old == 0 ? "" : "- " + hex(old) + "\n");
    } else if (call.kind.returnsBlock()) {
      out.write(allocation(call, old) + " " + hex(Requests.bytes(call)) + "\n");
    }
  }

  /** The record of an allocation, up to its size. */
  private String allocation(Call call, long old) {
    if (Requests.isBoundToFail(call)) {
      return old == 0 ? "+ (nil)" : "! " + hex(old);
    }
    long address = nextAddress;
    nextAddress += (Requests.bytes(call) + ALIGNMENT_BYTES) & -ALIGNMENT_BYTES;
    addresses.put(call.id, address);
    return (old == 0 ? "+ " : "< " + hex(old) + "\n> ") + hex(address);
  }

  private static String hex(long value) {
    return value == 0 ? "0" : "0x" + Long.toHexString(value);
  }
}
