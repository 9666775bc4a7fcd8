package io.arenasim.workloads.generator;

import io.arenasim.engine.input.BadInputException;
import io.arenasim.engine.input.Names;
import io.arenasim.engine.input.Quantities;
import io.arenasim.workloads.CallKind;
import io.arenasim.workloads.generator.conf.Node;

/** How a step asks for a block: the call, its size, and its count or alignment. */
record Request(CallKind kind, long argument, Distribution size) {
  static Request read(Node.Fields step) {
    Distribution size = step.get("size").as(Distributions::ofSizes);
    CallKind[] kinds = {CallKind.MALLOC, CallKind.CALLOC, CallKind.MEMALIGN};
    CallKind kind =
        step.get("call", step.has("align") ? "memalign" : "malloc")
            .as(name -> Names.choose("call", name, kinds));
    if (kind == CallKind.MEMALIGN) {
      return new Request(kind, step.get("align").as(Request::alignment), size);
    }
    if (step.has("align")) {
      throw step.get("align").bad("only memalign takes an alignment");
    }
    return new Request(kind, kind == CallKind.CALLOC ? 1 : 0, size);
  }

  private static long alignment(String text) {
    long bytes = Quantities.within(Quantities.parseBytes(text), 1, 1 << 30);
    if (Long.bitCount(bytes) != 1) {
      throw new BadInputException(bytes + " is not a power of two");
    }
    return bytes;
  }
}
