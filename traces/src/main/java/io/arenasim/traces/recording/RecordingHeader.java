package io.arenasim.traces.recording;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.RecordedHost;
import io.arenasim.traces.RecordedProcess;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;

/** What a recording says of its process. The fields that version 1 lacks read as zero. */
final class RecordingHeader {
  static final byte[] MAGIC = {(byte) 0x89, 'A', 'S', 'R', 'E', 'C', '\r', '\n'};

  /** Every part of the file starts at a multiple of this. */
  static final int UNIT_BYTES = 4096;

  /** Its bit in the file is its ordinal. */
  enum Flag {
    FORKED,
    OWN_ALLOCATOR,
    ENDED,
    WATCHED
  }

  /** One file of a family: FILE has the index 0, FILE.PID has 1, and FILE.PID.N has N. */
  record MemberName(int pid, int index) {
    String suffix() {
      return index == 0 ? "" : index == 1 ? "." + pid : "." + pid + "." + index;
    }
  }

  /**
   * Where a forked process's heap came from.
   *
   * @param sequence the number of the first record that is the child's own
   * @param log the forking thread's in the parent; negative if it had made no call
   */
  record ForkPoint(MemberName parent, long timeNs, long sequence, int log) {}

  private static final int VERSION = 2;
  private static final int MAX_HEADER_BYTES = 1 << 18;
  private static final int MAX_CORES = 1 << 16;
  private static final List<String> HUGE_PAGE_MODES = List.of("always", "madvise", "never");

  private static final int VERSION_AT = 8;
  private static final int HEADER_BYTES_AT = 12;
  private static final int PID_AT = 16;
  private static final int CORES_AT = 20;
  private static final int FLAGS_AT = 24;
  private static final int STOP_CAUSE_AT = 28;
  private static final int BREAK_START_AT = 32;
  static final int FILE_BYTES_AT = 40;
  private static final int VERSION_ONE_STRINGS_AT = 56;
  private static final int ZERO_NS_AT = 56;
  private static final int END_NS_AT = 64;
  private static final int PEAK_RSS_AT = 72;
  private static final int CPU_NS_AT = 80;
  private static final int NAME_INDEX_AT = 96;
  private static final int PARENT_PID_AT = 100;
  private static final int FORKED_FROM_PID_AT = 104;
  private static final int FORKED_FROM_INDEX_AT = 108;
  private static final int FORK_NS_AT = 112;
  private static final int FIRST_SEQUENCE_AT = 120;
  private static final int FORKING_LOG_AT = 128;
  private static final int LOST_CALLS_AT = 132;
  private static final int ARCHITECTURE_AT = 136;
  private static final int HUGE_PAGES_AT = 152;
  private static final int PAGE_BYTES_AT = 160;
  private static final int AFFINITY_AT = 164;
  private static final int QUOTA_AT = 168;
  private static final int BUSY_AT = 172;
  private static final int PAGE_FAULT_AT = 176;
  private static final int SYSTEM_CALL_AT = 180;
  private static final int UNRECORDED_COUNT_AT = 208;
  private static final int UNRECORDED_AT = 216;
  private static final int STRINGS_AT = 512;

  private final ByteBuffer fields;
  private final List<String> strings;

  private RecordingHeader(ByteBuffer fields, List<String> strings) {
    this.fields = fields;
    this.strings = strings;
  }

  static RecordingHeader read(InputStream in) throws IOException {
    byte[] bytes = in.readNBytes(UNIT_BYTES);
    if (bytes.length < VERSION_ONE_STRINGS_AT) {
      throw new BadInputException("the recording is cut short within its header");
    }
    ByteBuffer fields = ByteBuffer.wrap(Arrays.copyOf(bytes, UNIT_BYTES));
    long version = Integer.toUnsignedLong(fields.order(ByteOrder.LITTLE_ENDIAN).getInt(VERSION_AT));
    if (version > VERSION) {
      throw new BadInputException(
          "this recording has format version " + version + "; it needs a newer arenasim");
    }
    int stringsAt = version == 1 ? VERSION_ONE_STRINGS_AT : STRINGS_AT;
    String strings =
        new String(fields.array(), stringsAt, Math.max(bytes.length - stringsAt, 0), UTF_8);
    RecordingHeader header = new RecordingHeader(fields, stringsOf(strings));
    Arrays.fill(fields.array(), stringsAt, UNIT_BYTES, (byte) 0);
    if (version == 0 || !header.isSane()) {
      throw new BadInputException("the recording's header is damaged or cut short");
    }
    in.readNBytes(header.headerBytes() - UNIT_BYTES);
    return header;
  }

  /** Those that are whole, each ended by a zero. */
  private static List<String> stringsOf(String text) {
    List<String> parts = List.of(text.split("\0+", -1));
    return parts.subList(0, parts.size() - 1);
  }

  private boolean isSane() {
    boolean isSized = headerBytes() >= UNIT_BYTES && headerBytes() <= MAX_HEADER_BYTES;
    boolean hasPages = isVersionOne() || pageBytes() == headerBytes();
    return isSized && hasPages && cores() >= 0 && cores() <= MAX_CORES && strings.size() >= 2;
  }

  boolean isVersionOne() {
    return fields.getInt(VERSION_AT) == 1;
  }

  boolean is(Flag flag) {
    return ((fields.getInt(FLAGS_AT) >> flag.ordinal()) & 1) != 0;
  }

  int headerBytes() {
    return fields.getInt(HEADER_BYTES_AT);
  }

  /** The length that the whole file has. */
  long fileBytes() {
    return fields.getLong(FILE_BYTES_AT);
  }

  int cores() {
    return fields.getInt(CORES_AT);
  }

  int pageBytes() {
    return fields.getInt(PAGE_BYTES_AT);
  }

  /** Why recording stopped before the program did, or zero. */
  int stopCause() {
    return fields.getInt(STOP_CAUSE_AT);
  }

  /** Where the heap began; zero if no call was recorded. */
  long breakStart() {
    return fields.getLong(BREAK_START_AT);
  }

  /** The last moment at which the process is known to have been recorded. */
  long endNs() {
    return longAt(END_NS_AT);
  }

  int lostCalls() {
    return intAt(LOST_CALLS_AT);
  }

  int unrecordedCount() {
    return intAt(UNRECORDED_COUNT_AT);
  }

  /** The first few of the family's programs that were not recorded, as "PID NAME". */
  List<String> unrecorded() {
    return stringsOf(textAt(UNRECORDED_AT, STRINGS_AT));
  }

  String glibc() {
    return strings.get(0).replaceAll("[^\\w.]", "?");
  }

  String program() {
    return strings.get(1);
  }

  /** The GLIBC_TUNABLES and MALLOC_ variables, as NAME=VALUE. */
  List<String> variables() {
    return strings.subList(2, strings.size());
  }

  MemberName name() {
    return new MemberName(intAt(PID_AT), intAt(NAME_INDEX_AT));
  }

  ForkPoint forkPoint() {
    return new ForkPoint(
        new MemberName(intAt(FORKED_FROM_PID_AT), intAt(FORKED_FROM_INDEX_AT)),
        longAt(FORK_NS_AT),
        longAt(FIRST_SEQUENCE_AT),
        fields.getInt(FORKING_LOG_AT));
  }

  RecordedProcess process() {
    return new RecordedProcess(
        program(),
        intAt(PID_AT),
        intAt(PARENT_PID_AT),
        is(Flag.FORKED),
        longAt(ZERO_NS_AT),
        longAt(PEAK_RSS_AT),
        longAt(CPU_NS_AT));
  }

  RecordedHost host() {
    String hugePages = wordAt(HUGE_PAGES_AT, PAGE_BYTES_AT);
    return new RecordedHost(
        wordAt(ARCHITECTURE_AT, HUGE_PAGES_AT),
        pageBytes(),
        HUGE_PAGE_MODES.contains(hugePages) ? hugePages : "",
        Math.min(intAt(AFFINITY_AT), MAX_CORES),
        intAt(QUOTA_AT),
        Math.min(intAt(BUSY_AT), 100),
        intAt(PAGE_FAULT_AT),
        intAt(SYSTEM_CALL_AT));
  }

  private String wordAt(int from, int to) {
    return textAt(from, to).replaceAll("\\W", "");
  }

  private String textAt(int from, int to) {
    return UTF_8.decode(fields.slice(from, to - from)).toString();
  }

  /** Damage must not make a count negative. */
  private int intAt(int offset) {
    return Math.max(fields.getInt(offset), 0);
  }

  private long longAt(int offset) {
    return Math.max(fields.getLong(offset), 0);
  }
}
