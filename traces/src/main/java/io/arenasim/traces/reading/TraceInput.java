package io.arenasim.traces.reading;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.ZstdIOException;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.github.luben.zstd.util.Native;
import io.arenasim.io.BadInputException;
import io.arenasim.io.ExecutableFolders;
import io.arenasim.io.FailureException;
import io.arenasim.io.PipeCopies;
import io.arenasim.io.ScratchFolder;
import io.arenasim.io.TextInput;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** The bytes of a trace, decompressed. The file is opened once, so it may be a pipe. */
public final class TraceInput implements AutoCloseable {
  private static final int HEAD_BYTES = 1 << 16;
  private static final byte[] GZIP = {0x1f, (byte) 0x8b};
  private static final byte[] ZSTD = {0x28, (byte) 0xb5, 0x2f, (byte) 0xfd};
  private static final byte[] ZSTD_SKIPPABLE_FRAME = {0x50, 0x2a, 0x4d, 0x18};

  private final String name;
  private InputStream stream;
  private byte[] head = {};
  private boolean isCutShort;

  private TraceInput(String name, InputStream stream) {
    this.name = name;
    this.stream = stream;
  }

  public static TraceInput open(Path file) {
    try {
      return of(file.toString(), Files.newInputStream(PipeCopies.readable(file)));
    } catch (IOException e) {
      throw BadInputException.of(file, e);
    }
  }

  public static TraceInput of(String name, InputStream raw) {
    TraceInput input = new TraceInput(name, raw);
    try {
      input.decompress();
      return input;
    } catch (IOException e) {
      input.close();
      throw input.unreadable(e);
    }
  }

  public String name() {
    return name;
  }

  public InputStream stream() {
    return stream;
  }

  public boolean startsWith(byte[] magic) {
    return head.length >= magic.length
        && Arrays.equals(head, 0, magic.length, magic, 0, magic.length);
  }

  /** Whether the compressed data stopped before its end. Known once the stream has ended. */
  public boolean isCutShort() {
    return isCutShort;
  }

  public BadInputException unreadable(IOException cause) {
    return cause instanceof EOFException
        ? new BadInputException(name + ": the compressed data stops within its header")
        : BadInputException.of(name, cause);
  }

  /** The first lines that are neither blank nor comments, stripped: what tells formats apart. */
  public List<String> firstLines() {
    try (InputStream text = TextInput.asUtf8(new ByteArrayInputStream(head))) {
      return new String(text.readAllBytes(), UTF_8)
          .replace('\u00a0', ' ')
          .lines()
          .map(String::strip)
          .filter(line -> !line.isEmpty() && !line.startsWith("#"))
          .limit(20)
          .toList();
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  @Override
  public void close() {
    try {
      stream.close();
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private void decompress() throws IOException {
    peek();
    if (startsWith(GZIP)) {
      stream = new Decompressed(new GZIPInputStream(new NeverDry(stream), HEAD_BYTES));
      peek();
    } else if (startsWith(ZSTD) || startsWith(ZSTD_SKIPPABLE_FRAME)) {
      loadZstd();
      stream = new Decompressed(new ZstdInputStreamNoFinalizer(stream));
      peek();
    }
  }

  /** Left to itself, the library would unpack its native code only into the temporary folder. */
  private void loadZstd() {
    if (!Native.isLoaded()) {
      try (ScratchFolder scratch = ExecutableFolders.scratch()) {
        Native.load(scratch.path().toFile());
      } catch (IOException | LinkageError e) {
        close();
        throw new FailureException(name + ": cannot load the zstd library: " + e.getMessage(), e);
      }
    }
  }

  private void peek() throws IOException {
    head = stream.readNBytes(HEAD_BYTES);
    stream =
        new SequenceInputStream(new ByteArrayInputStream(head), stream) {
          /** Asking a file's stream would seek, which a pipe refuses. */
          @Override
          public int available() {
            return 0;
          }
        };
  }

  /** Makes gzip look for a further member, which it does only if bytes are said to be waiting. */
  private static final class NeverDry extends FilterInputStream {
    NeverDry(InputStream in) {
      super(in);
    }

    @Override
    public int available() {
      return 1;
    }
  }

  /** Ends quietly where the compressed data was cut off: each format judges what that means. */
  private final class Decompressed extends FilterInputStream {
    Decompressed(InputStream in) {
      super(in);
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      try {
        return isCutShort ? -1 : in.read(into, offset, length);
      } catch (EOFException | ZipException | ZstdIOException e) {
        isCutShort = e instanceof EOFException || "Truncated source".equals(e.getMessage());
        if (isCutShort) {
          return -1;
        }
        throw new IOException("the compressed data is damaged (" + e.getMessage() + ")", e);
      }
    }
  }
}
