package io.arenasim.host.verify;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.management.OperatingSystemMXBean;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.io.FailureException;
import io.arenasim.io.Quantities;
import io.arenasim.io.ScratchFolder;
import io.arenasim.traces.Call;
import io.arenasim.traces.TraceOrigin;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import io.arenasim.traces.recording.RecordingReader;
import io.arenasim.traces.text.TextTraceWriter;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;

/** Runs one trace on the model and on a real glibc, and compares every result. */
public final class Verifier {
  /** Writes a trace's placement listing. */
  public interface Model {
    void list(TraceReader trace, Writer listing) throws IOException;
  }

  private final ScratchFolder scratch;
  private final Path text;
  private final Path notes;
  private final Path modelListing;
  private final Path realListing;

  private Verifier(ScratchFolder scratch) {
    this.scratch = scratch;
    text = scratch.resolve("trace");
    notes = scratch.resolve("notes");
    modelListing = scratch.resolve("model");
    realListing = scratch.resolve("real");
  }

  /**
   * Also compares the addresses of a single-threaded recording, if it was made on this version of
   * glibc under these tunables.
   */
  public static Verdict verify(TraceReader trace, Model model, RealGlibc glibc, Tunables tunables)
      throws IOException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Verifier verifier = new Verifier(scratch);
      Transcript transcript = verifier.runModel(trace, model);
      requireMemory(transcript.peakLiveBytes());
      glibc.replay(verifier.text, tunables, verifier.realListing);
      TraceOrigin origin = trace.origin();
      boolean isAsRecorded =
          origin.glibc().equals(glibc.version())
              && Tunables.parse(origin.tunables()).equals(tunables);
      OptionalLong liveBreakStart =
          trace instanceof RecordingReader recording && isAsRecorded && !transcript.hasThreads()
              ? recording.liveBreakStart()
              : OptionalLong.empty();
      return verifier.compare(new ResultComparer(glibc.platform(), trace::place, liveBreakStart));
    }
  }

  private Transcript runModel(TraceReader trace, Model model) throws IOException {
    try (TextTraceWriter copy = new TextTraceWriter(scratch.newOutputStream(text));
        DataOutputStream noted =
            new DataOutputStream(new BufferedOutputStream(scratch.newOutputStream(notes)));
        Writer listing =
            new BufferedWriter(
                new OutputStreamWriter(scratch.newOutputStream(modelListing), UTF_8))) {
      copy.header(trace.origin());
      Transcript transcript = new Transcript(trace, copy, noted);
      model.list(transcript, listing);
      return transcript;
    }
  }

  /** The real replay writes to every block, which the recorded program may not have done. */
  private static void requireMemory(long peakLiveBytes) {
    long memoryBytes =
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
    if (peakLiveBytes > memoryBytes / 4 * 3) {
      throw new FailureException(
          "the real replay would fill "
              + Quantities.formatBytes(peakLiveBytes)
              + ", over three quarters of this host's "
              + Quantities.formatBytes(memoryBytes));
    }
  }

  private Verdict compare(ResultComparer comparer) throws IOException {
    try (TraceReader calls = Traces.open(text);
        DataInputStream noted =
            new DataInputStream(new BufferedInputStream(Files.newInputStream(notes)));
        BufferedReader real = Files.newBufferedReader(realListing);
        BufferedReader model = Files.newBufferedReader(modelListing)) {
      for (Call call = new Call(); calls.next(call); ) {
        if (Transcript.hasResult(call)) {
          call.position = noted.readLong();
          comparer.compare(
              call, Listings.nextLine(real), Listings.nextLine(model), noted.readLong());
        }
      }
      return comparer.verdict();
    }
  }
}
