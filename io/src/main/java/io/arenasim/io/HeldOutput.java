package io.arenasim.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.output.WriterOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Holds output back until it is whole, so that input which proves bad prints none of it. Output
 * that outgrows the limit, or the temporary folder, is passed on as it is made instead.
 */
public final class HeldOutput extends OutputStream {
  /** Makes the output. It may close the stream. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private static final int MEMORY_BYTES = 1 << 20;
  private static final long LIMIT_BYTES = 256L << 20;

  private final OutputStream destination;
  private final long limitBytes;
  private final ByteArrayOutputStream newest = new ByteArrayOutputStream();
  private @Nullable FileChannel spool;
  private long spooledBytes;
  private boolean isReleased;

  private HeldOutput(OutputStream destination, long limitBytes) {
    this.destination = destination;
    this.limitBytes = limitBytes;
  }

  /** Prints {@code content}, which is UTF-8 text. */
  public static void print(Writer destination, Content content) throws IOException {
    write(WriterOutputStream.builder().setWriter(destination).setCharset(UTF_8).get(), content);
  }

  public static void write(OutputStream destination, Content content) throws IOException {
    write(destination, content, LIMIT_BYTES);
  }

  static void write(OutputStream destination, Content content, long limitBytes) throws IOException {
    HeldOutput held = new HeldOutput(destination, limitBytes);
    try {
      content.writeTo(held);
      held.release();
    } finally {
      IOUtils.closeQuietly(held.spool);
      if (held.isReleased) {
        destination.flush();
      }
    }
  }

  @Override
  public void write(int oneByte) throws IOException {
    write(new byte[] {(byte) oneByte}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    (isReleased ? destination : newest).write(bytes, offset, length);
    if (newest.size() >= MEMORY_BYTES && !spill()) {
      release();
    }
  }

  /** Moves what is in memory to the spool, if that has room. */
  private boolean spill() {
    if (spooledBytes + newest.size() > limitBytes) {
      return false;
    }
    try {
      if (spool == null) {
        // This unlinks the file at once, so that not even a kill leaves it behind.
        spool =
            FileChannel.open(Files.createTempFile("arenasim-", null), READ, WRITE, DELETE_ON_CLOSE);
      }
      newest.writeTo(Channels.newOutputStream(spool));
    } catch (IOException noRoom) {
      return false;
    }
    spooledBytes += newest.size();
    newest.reset();
    return true;
  }

  private void release() throws IOException {
    isReleased = true;
    if (spool != null) {
      try (InputStream oldest = Channels.newInputStream(spool.position(0))) {
        IOUtils.copyLarge(oldest, destination, 0, spooledBytes);
      }
      spool = null;
    }
    newest.writeTo(destination);
    newest.reset();
  }
}
