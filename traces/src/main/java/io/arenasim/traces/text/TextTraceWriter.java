package io.arenasim.traces.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind.Operand;
import io.arenasim.traces.TraceOrigin;
import io.arenasim.traces.stacks.CallStacks;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes the text format, with its own buffer. A failed write is an UncheckedIOException. */
public final class TextTraceWriter implements AutoCloseable {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int LONGEST_LINE_BYTES = 512;

  /** Simple readers of the format take lines of up to 255 bytes. */
  private static final Pattern COMMENT_LINE = Pattern.compile("[ -~]{50,200}|.{1,50}");

  private static final byte[] EXTRAS_MARK = "#+".getBytes(UTF_8);

  private final OutputStream out;
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private int used;
  private boolean hidesExtras;

  public TextTraceWriter(OutputStream out) {
    this.out = out;
  }

  /**
   * Writes the format's version and what is known of the origin. Belongs before any call. The
   * events and details of a recorded process then look like comments to other readers.
   */
  public void header(TraceOrigin origin) {
    for (String entry : TextHeader.describe(origin)) {
      // An entry that is too long for a line is cut, since its rest would be read as a comment.
      comment(COMMENT_LINE.matcher(entry).results().findFirst().orElseThrow().group());
    }
    hidesExtras = TextHeader.announcesExtras(origin);
  }

  /** Writes {@code text} as a comment, on as many lines as it needs. */
  public void comment(String text) {
    for (Matcher line = COMMENT_LINE.matcher(text); line.find(); ) {
      makeRoom();
      put(("# " + line.group() + "\n").getBytes(UTF_8));
    }
  }

  /** Writes what the calls' sites stand for, as comments. */
  public void stacks(CallStacks stacks) {
    SiteComments.write(
        stacks,
        line -> {
          makeRoom();
          put(line.getBytes(UTF_8));
        });
  }

  public void write(Call call) {
    makeRoom();
    if (hidesExtras && call.kind.isEvent()) {
      put(EXTRAS_MARK);
      buffer[used++] = ' ';
    }
    putDecimal(call.thread);
    buffer[used++] = ' ';
    put(Vocabulary.CALL_NAMES[call.kind.ordinal()]);
    for (Operand operand : Vocabulary.OPERANDS[call.kind.ordinal()]) {
      buffer[used++] = ' ';
      switch (operand) {
        case ID -> putDecimal(call.id);
        case COUNT, ALIGN, OFFSET, FILE, OUTSIDE -> putDecimal(call.argument);
        case NAME -> put(Vocabulary.MALLOPT_NAMES[(int) call.argument]);
        case INCREMENT -> put(Long.toString(call.sizeBytes).getBytes(UTF_8));
        case ADDRESS -> put(call.pointer.toString().getBytes(UTF_8));
        case PROT -> put(MemoryOperands.protectionOf(call.options).getBytes(UTF_8));
        case FLAGS -> put(MemoryOperands.flagsOf(call.options).getBytes(UTF_8));
        case BYTE -> putDecimal(call.options);
        default -> putDecimal(call.sizeBytes);
      }
    }
    if (call.timeNs != Call.NO_TIME) {
      buffer[used++] = ' ';
      buffer[used++] = '@';
      putDecimal(call.timeNs);
    }
    if (call.isUnwritten() || call.durationNs != 0 || call.site != Call.NO_SITE) {
      putDetails(call);
    }
    buffer[used++] = '\n';
  }

  private void putDetails(Call call) {
    if (hidesExtras && !call.kind.isEvent()) {
      putWord(EXTRAS_MARK);
    }
    if (call.isUnwritten()) {
      putWord(Vocabulary.UNWRITTEN);
    }
    putUnlessZero(Vocabulary.TOOK, call.durationNs);
    putUnlessZero(Vocabulary.SITE, call.site);
  }

  private void putUnlessZero(byte[] word, long value) {
    if (value != 0) {
      putWord(word);
      buffer[used++] = ' ';
      putDecimal(value);
    }
  }

  private void putWord(byte[] word) {
    buffer[used++] = ' ';
    put(word);
  }

  /** Writes what is buffered and closes the stream. */
  @Override
  public void close() {
    try (out) {
      drain();
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  private void makeRoom() {
    if (used > BUFFER_BYTES - LONGEST_LINE_BYTES) {
      try {
        drain();
      } catch (IOException e) {
        throw new UncheckedIOException(e.getMessage(), e);
      }
    }
  }

  private void drain() throws IOException {
    int length = used;
    used = 0;
    if (length > 0) {
      out.write(buffer, 0, length);
    }
  }

  private void put(byte[] bytes) {
    System.arraycopy(bytes, 0, buffer, used, bytes.length);
    used += bytes.length;
  }

  private void putDecimal(long value) {
    if (value < 0) {
      put(Long.toUnsignedString(value).getBytes(UTF_8));
      return;
    }
    int start = used++;
    for (long limit = 10; limit > 0 && limit <= value; limit *= 10) {
      used++;
    }
    long rest = value;
    for (int at = used - 1; at >= start; at--, rest /= 10) {
      buffer[at] = (byte) ('0' + rest % 10);
    }
  }
}
