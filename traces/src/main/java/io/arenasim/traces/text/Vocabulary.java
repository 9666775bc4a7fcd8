package io.arenasim.traces.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.arenas.settings.MalloptParameter;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.CallKind.Operand;
import java.util.Arrays;

/** The words of the text format as bytes, in arrays by ordinal: lists would slow every line. */
final class Vocabulary {
  static final CallKind[] KINDS = CallKind.values();
  static final byte[][] CALL_NAMES = spell(KINDS);
  static final byte[][] MALLOPT_NAMES = spell(MalloptParameter.values());
  static final byte[] UNWRITTEN = "unwritten".getBytes(UTF_8);
  static final byte[] TOOK = "took".getBytes(UTF_8);
  static final byte[] SITE = "site".getBytes(UTF_8);
  static final Operand[][] OPERANDS =
      Arrays.stream(KINDS)
          .map(kind -> kind.operands().toArray(new Operand[0]))
          .toArray(Operand[][]::new);

  private Vocabulary() {}

  private static byte[][] spell(Object[] words) {
    return Arrays.stream(words).map(word -> word.toString().getBytes(UTF_8)).toArray(byte[][]::new);
  }
}
