package io.arenasim.traces;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.Zstd;
import io.arenasim.traces.reading.TraceInput;
import io.arenasim.traces.text.TextTraceWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Predicate;
import java.util.zip.GZIPOutputStream;

/** Reads traces from memory and shows them in the text format. */
public final class Samples {
  /** One file of each format. */
  public static final List<String> FIXTURES =
      List.of(
          "sample.trace",
          "sample.mtrace",
          "raw.heaptrack",
          "interpreted.heaptrack",
          "sample.rep",
          "version1.rec.gz",
          "version2.rec.gz");

  private Samples() {}

  /** The uncompressed content of a fixture. */
  public static byte[] fixture(String name) {
    try (TraceInput input = TraceInput.of(name, Samples.class.getResourceAsStream(name))) {
      return input.stream().readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static byte[] gzip(byte[] plain) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(plain);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  static byte[] zstd(byte[] plain) {
    return Zstd.compress(plain);
  }

  public static List<String> untimed(TraceReader reader) {
    return calls(reader).stream().map(call -> call.replaceFirst(" @.*", "")).toList();
  }

  public static TraceReader open(byte[] content) {
    return Traces.open(TraceInput.of("t", new ByteArrayInputStream(content)));
  }

  public static TraceReader open(String content) {
    return open(content.getBytes(UTF_8));
  }

  /** Reads to the end. */
  public static List<String> calls(TraceReader reader) {
    return lines(reader, reader::next);
  }

  /** The calls, and the events between them. */
  public static List<String> events(TraceReader reader) {
    return lines(reader, reader::nextEvent);
  }

  private static List<String> lines(TraceReader reader, Predicate<Call> next) {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try (reader;
        TextTraceWriter writer = new TextTraceWriter(text)) {
      for (Call call = new Call(); next.test(call); ) {
        writer.write(call);
      }
    }
    return text.toString(UTF_8).lines().toList();
  }
}
