package io.arenasim.traces.recording;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.arenasim.traces.reading.TraceInput;
import io.arenasim.traces.stacks.StackNotes;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;

/** Adds the names of its stacks' frames to a recording, so that it reads on any host. */
public final class StackAppendix {
  private static final VarHandle LONGS =
      MethodHandles.byteBufferViewVarHandle(long[].class, LITTLE_ENDIAN);
  private static final int MAX_VARINT_BYTES = 10;

  private final Path file;
  private final StackNotes notes;
  private final long pageBytes;

  /** Reads the file's notes. */
  public StackAppendix(Path file) {
    this.file = file;
    try (TraceInput input = TraceInput.open(file);
        RecordingFile recording = new RecordingFile(input)) {
      notes = recording.stackNotes();
      pageBytes = recording.header.headerBytes();
    }
  }

  public StackNotes notes() {
    return notes;
  }

  /** Each array holds the numbers of a {@link StackNotes#NAMES} note. */
  public void append(List<long[]> names) throws IOException {
    try (FileChannel channel = FileChannel.open(file, READ, WRITE)) {
      ByteBuffer header =
          channel.map(FileChannel.MapMode.READ_WRITE, 0, RecordingHeader.UNIT_BYTES);
      for (int next = 0; next < names.size(); ) {
        ByteBuffer segment =
            ByteBuffer.allocate(SegmentScanner.MAX_SEGMENT_BYTES).order(LITTLE_ENDIAN);
        segment.position(SegmentBytes.HEADER_BYTES);
        do {
          putNote(names.get(next++), segment);
        } while (next < names.size()
            && segment.remaining() > (names.get(next).length + 2) * MAX_VARINT_BYTES);
        int bytes = (int) ((segment.position() / pageBytes + 1) * pageBytes);
        segment
            .rewind()
            .putInt(SegmentScanner.MAGIC)
            .putInt(bytes)
            .putInt(0)
            .putInt(SegmentScanner.NOTES);
        // Space is taken as the recorder takes it, since the process may still be writing.
        long offset = (long) LONGS.getAndAdd(header, RecordingHeader.FILE_BYTES_AT, (long) bytes);
        for (segment.rewind().limit(bytes); segment.hasRemaining(); ) {
          channel.write(segment, offset + segment.position());
        }
      }
    }
  }

  private static void putNote(long[] numbers, ByteBuffer segment) {
    segment.put((byte) StackNotes.NAMES);
    putVarint(numbers.length, segment);
    for (long number : numbers) {
      putVarint(number, segment);
    }
  }

  private static void putVarint(long number, ByteBuffer segment) {
    long rest = number;
    for (; rest >>> 7 != 0; rest >>>= 7) {
      segment.put((byte) (rest | 0x80));
    }
    segment.put((byte) rest);
  }
}
