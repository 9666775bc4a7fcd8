package io.arenasim.traces.decoded;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.Call;
import io.arenasim.traces.EventReader;
import io.arenasim.traces.TraceOrigin;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import io.arenasim.traces.stacks.CallStacks;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Keeps the trace that was last opened here, so that runs of one trace decode it only once. */
public final class DecodedTrace {
  /** The rest of the Java heap is for the runs themselves. */
  private static final int HEAP_DIVISOR = 4;

  private record Version(Path file, long bytes, FileTime modified) {}

  /** {@code trace} is null for a file that is too large to keep, or damaged. */
  private record Kept(Version version, @Nullable SoftReference<DecodedTrace> trace) {}

  private static @Nullable Kept kept;

  private final PackedCalls calls;
  private final TraceReader spent;
  private final CallStacks stacks;

  private DecodedTrace(PackedCalls calls, TraceReader spent) {
    this.calls = calls;
    this.spent = spent;
    this.stacks = spent.stacks();
  }

  /** As {@link Traces#open}, to which it falls back for a file that it cannot keep. */
  public static TraceReader open(Path file) {
    return open(file, Runtime.getRuntime().maxMemory() / HEAP_DIVISOR, Traces::open);
  }

  static TraceReader open(Path file, long mostBytes, Function<Path, TraceReader> decoder) {
    Version version = versionOf(file);
    DecodedTrace trace = version == null ? null : find(version, mostBytes, decoder);
    return trace == null ? decoder.apply(file) : trace.new Reader();
  }

  /** Runs that want the trace at the same time wait for the one that decodes it. */
  private static synchronized @Nullable DecodedTrace find(
      Version version, long mostBytes, Function<Path, TraceReader> decoder) {
    if (kept != null && kept.version().equals(version)) {
      SoftReference<DecodedTrace> trace = kept.trace();
      // Once the runs have needed its memory, decoding it again would only crowd them again.
      return trace == null ? null : trace.get();
    }
    kept = null;
    DecodedTrace trace = decode(version.file(), mostBytes, decoder);
    kept = new Kept(version, trace == null ? null : new SoftReference<>(trace));
    return trace;
  }

  private static @Nullable DecodedTrace decode(
      Path file, long mostBytes, Function<Path, TraceReader> decoder) {
    try (TraceReader reader = decoder.apply(file)) {
      PackedCalls calls = new PackedCalls();
      for (Call call = new Call(); reader.nextEvent(call); ) {
        calls.add(call);
        if (calls.bytes() > mostBytes) {
          return null;
        }
      }
      return new DecodedTrace(calls, reader);
    } catch (BadInputException e) {
      // A run meets the damage for itself, in its place, unless it ends before that.
      return null;
    }
  }

  /** Null for anything but a plain file that can be read again. */
  private static @Nullable Version versionOf(Path file) {
    try {
      BasicFileAttributes about = Files.readAttributes(file, BasicFileAttributes.class);
      return about.isRegularFile()
          ? new Version(file, about.size(), about.lastModifiedTime())
          : null;
    } catch (IOException e) {
      return null;
    }
  }

  private final class Reader implements EventReader {
    private final PackedCalls.Cursor cursor = calls.new Cursor();

    @Override
    public boolean nextEvent(Call call) {
      return cursor.next(call);
    }

    @Override
    public String place(long position) {
      return spent.place(position);
    }

    @Override
    public TraceOrigin origin() {
      return spent.origin();
    }

    @Override
    public List<String> warnings() {
      return spent.warnings();
    }

    @Override
    public CallStacks stacks() {
      return stacks;
    }

    @Override
    public void close() {}
  }
}
