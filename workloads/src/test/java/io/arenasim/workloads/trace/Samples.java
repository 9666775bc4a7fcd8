package io.arenasim.workloads.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.workloads.Call;
import io.arenasim.workloads.trace.text.TextTraceWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.List;

/** Reads traces from memory and shows them in the text format. */
public final class Samples {
  private Samples() {}

  public static TraceReader open(byte[] content) {
    return Traces.open(TraceInput.of("t", new ByteArrayInputStream(content)));
  }

  public static TraceReader open(String content) {
    return open(content.getBytes(UTF_8));
  }

  /** Reads to the end. */
  public static List<String> calls(TraceReader reader) {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try (reader;
        TextTraceWriter writer = new TextTraceWriter(text)) {
      for (Call call = new Call(); reader.next(call); ) {
        writer.write(call);
      }
    }
    return text.toString(UTF_8).lines().toList();
  }
}
