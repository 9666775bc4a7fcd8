package io.arenasim.workloads.generator.steps;

import io.arenasim.io.BadInputException;
import io.arenasim.io.Names;
import io.arenasim.io.Quantities;
import io.arenasim.traces.CallKind;
import io.arenasim.workloads.generator.conf.ConfNode;
import io.arenasim.workloads.generator.random.Distribution;
import io.arenasim.workloads.generator.random.Distributions;

/** How a step asks for a block: the call, its size, and its count or alignment. */
public record BlockRequest(CallKind kind, long argument, Distribution size, int site) {
  static BlockRequest read(ConfNode.Fields step, int site) {
    Distribution size = step.get("size").as(Distributions::ofSizes);
    CallKind[] kinds = {CallKind.MALLOC, CallKind.CALLOC, CallKind.MEMALIGN};
    CallKind kind =
        step.get("call", step.has("align") ? "memalign" : "malloc")
            .as(name -> Names.choose("call", name, kinds));
    if (kind == CallKind.MEMALIGN) {
      return new BlockRequest(kind, step.get("align").as(BlockRequest::alignment), size, site);
    }
    if (step.has("align")) {
      throw step.get("align").bad("only memalign takes an alignment");
    }
    return new BlockRequest(kind, kind == CallKind.CALLOC ? 1 : 0, size, site);
  }

  private static long alignment(String text) {
    long bytes = Quantities.within(Quantities.parseBytes(text), 1, 1 << 30);
    if (Long.bitCount(bytes) != 1) {
      throw new BadInputException(bytes + " is not a power of two");
    }
    return bytes;
  }
}
