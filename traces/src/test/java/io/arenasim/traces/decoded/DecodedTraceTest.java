package io.arenasim.traces.decoded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.Pointer;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DecodedTraceTest {
  private static final long PLENTY = 1 << 30;

  @TempDir Path folder;
  private int decodings;

  @Test
  void everyFieldOfEveryCallSurvivesPacking() {
    SplittableRandom random = new SplittableRandom(1);
    List<Call> calls = Stream.generate(() -> anyCall(random)).limit(9_000).toList();
    PackedCalls packed = new PackedCalls();
    calls.forEach(packed::add);

    PackedCalls.Cursor cursor = packed.new Cursor();
    Call read = new Call();
    for (Call call : calls) {
      assertThat(cursor.next(read)).isTrue();
      assertThat(fieldsOf(read)).isEqualTo(fieldsOf(call));
    }
    assertThat(cursor.next(read)).isFalse();
  }

  @Test
  void aFileIsDecodedOnceUntilItChanges() throws IOException {
    Path file = Files.writeString(folder.resolve("a.trace"), "0 malloc 1 24\n0 free 1\n");

    assertThat(placesIn(file, PLENTY)).containsExactly(file + ":1", file + ":2");
    assertThat(placesIn(file, PLENTY)).hasSize(2);
    assertThat(decodings).isOne();

    Files.writeString(file, "0 malloc 1 24\n");
    assertThat(placesIn(file, PLENTY)).hasSize(1);
  }

  @Test
  void aFileThatIsTooLargeIsTriedOnceAndThenStreamed() throws IOException {
    Path file = Files.writeString(folder.resolve("b.trace"), "0 malloc 1 24\n0 free 1\n");

    assertThat(placesIn(file, 1)).hasSize(2);
    assertThat(placesIn(file, 1)).hasSize(2);
    assertThat(decodings).isEqualTo(3);
  }

  @Test
  void damageIsReportedWhenTheReaderComesToIt() throws IOException {
    Path file = Files.writeString(folder.resolve("c.trace"), "0 malloc 1 24\n0 nonsense\n");

    try (TraceReader reader = DecodedTrace.open(file)) {
      assertThat(reader.next(new Call())).isTrue();
      assertThatThrownBy(() -> reader.next(new Call())).hasMessageContaining("c.trace:2");
    }
  }

  private List<String> placesIn(Path file, long mostBytes) {
    List<String> places = new ArrayList<>();
    try (TraceReader reader = DecodedTrace.open(file, mostBytes, this::decode)) {
      for (Call call = new Call(); reader.nextEvent(call); ) {
        places.add(reader.place(call.position));
      }
    }
    return places;
  }

  private TraceReader decode(Path file) {
    decodings++;
    return Traces.open(file);
  }

  private static Call anyCall(SplittableRandom random) {
    CallKind kind = CallKind.values()[random.nextInt(CallKind.values().length)];
    Call call =
        new Call().set(kind, random.nextBoolean() ? 0 : random.nextLong(), random.nextLong());
    call.thread = random.nextInt(Call.MAX_THREADS);
    call.options = random.nextInt(2 * Call.UNWRITTEN);
    call.id = random.nextLong();
    call.timeNs = random.nextLong();
    call.durationNs = random.nextLong(1L << random.nextInt(1, 40));
    call.site = random.nextBoolean() ? Call.NO_SITE : random.nextInt();
    call.position = random.nextLong();
    if (random.nextInt(4) == 0) {
      call.pointer = new Pointer(Pointer.Base.BREAK, random.nextLong(), random.nextLong());
    }
    return call;
  }

  /** By reflection, so that a field added to a call is not forgotten. */
  private static List<Object> fieldsOf(Call call) {
    List<Object> values = new ArrayList<>();
    for (Field field : Call.class.getFields()) {
      try {
        values.add(field.get(call));
      } catch (IllegalAccessException e) {
        throw new AssertionError(e);
      }
    }
    return values;
  }
}
