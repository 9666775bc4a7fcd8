package io.arenasim.traces.recording;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.io.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a recording says of its process.
 *
 * @param stopErrno why recording stopped before the program did, or zero
 * @param breakStart where the heap began; zero if no call was recorded
 * @param fileBytes the length that the whole file has
 * @param variables the GLIBC_TUNABLES and MALLOC_ variables, as NAME=VALUE
 */
record RecordingHeader(
    int headerBytes,
    int cores,
    int flags,
    int stopErrno,
    long breakStart,
    long fileBytes,
    String glibc,
    String program,
    List<String> variables) {

  static final byte[] MAGIC = {(byte) 0x89, 'A', 'S', 'R', 'E', 'C', '\r', '\n'};

  /** Every part of the file starts at a multiple of this. */
  static final int UNIT_BYTES = 4096;

  private static final int VERSION = 1;
  private static final int MAX_HEADER_BYTES = 1 << 18;
  private static final int MAX_CORES = 1 << 16;
  private static final int FORKED = 1;
  private static final int OWN_ALLOCATOR = 2;
  private static final int ENDED = 4;

  private static final int VERSION_AT = 8;
  private static final int HEADER_BYTES_AT = 12;
  private static final int CORES_AT = 20;
  private static final int FLAGS_AT = 24;
  private static final int STOP_ERRNO_AT = 28;
  private static final int BREAK_START_AT = 32;
  private static final int FILE_BYTES_AT = 40;
  private static final int STRINGS_AT = 56;

  private static final Map<Integer, String> STOP_CAUSES =
      Map.of(
          2, "the file could no longer be found",
          11, "the program had too many threads",
          12, "the process ran out of address space",
          13, "the program lost its right to write the file",
          27, "the file reached its size limit",
          28, "the disk was full",
          122, "the disk quota was used up");

  static RecordingHeader read(InputStream in) throws IOException {
    byte[] bytes = in.readNBytes(UNIT_BYTES);
    ByteBuffer fields = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    if (bytes.length < STRINGS_AT) {
      throw new BadInputException("the recording is cut short within its header");
    }
    long version = Integer.toUnsignedLong(fields.getInt(VERSION_AT));
    if (version > VERSION) {
      throw new BadInputException(
          "this recording has format version " + version + "; it needs a newer arenasim");
    }
    List<String> strings =
        List.of(new String(bytes, STRINGS_AT, bytes.length - STRINGS_AT, UTF_8).split("\0+", -1));
    int headerBytes = fields.getInt(HEADER_BYTES_AT);
    int cores = fields.getInt(CORES_AT);
    boolean isSane = headerBytes >= UNIT_BYTES && headerBytes <= MAX_HEADER_BYTES;
    if (!isSane || version == 0 || cores < 0 || cores > MAX_CORES || strings.size() < 3) {
      throw new BadInputException("the recording's header is damaged or cut short");
    }
    in.readNBytes(headerBytes - UNIT_BYTES);
    return new RecordingHeader(
        headerBytes,
        cores,
        fields.getInt(FLAGS_AT),
        fields.getInt(STOP_ERRNO_AT),
        fields.getLong(BREAK_START_AT),
        fields.getLong(FILE_BYTES_AT),
        strings.get(0).replaceAll("[^\\w.]", "?"),
        strings.get(1),
        strings.subList(2, strings.size() - 1));
  }

  boolean isForked() {
    return (flags & FORKED) != 0;
  }

  boolean hasOwnAllocator() {
    return (flags & OWN_ALLOCATOR) != 0;
  }

  boolean hasCalls() {
    return breakStart != 0;
  }

  /** Why the recording does not reach the program's normal end. */
  Optional<String> earlyEnd() {
    if (stopErrno != 0) {
      String cause = STOP_CAUSES.getOrDefault(stopErrno, "of system error " + stopErrno);
      return Optional.of("recording stopped early because " + cause);
    }
    return (flags & ENDED) != 0
        ? Optional.empty()
        : Optional.of("the program was killed, crashed or is still running");
  }
}
