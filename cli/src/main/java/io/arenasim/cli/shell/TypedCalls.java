package io.arenasim.cli.shell;

import io.arenasim.io.BadInputException;
import io.arenasim.io.Quantities;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.TraceLine;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Turns what a person types into a line of a trace, and that into a call. */
final class TypedCalls {
  private static final Set<String> SIZE_OPERANDS =
      Set.of("SIZE", "ALIGN", "PAD", "VALUE", "INCREMENT");
  private static final Pattern HEX_OR_WITH_UNIT = Pattern.compile("(-?)(\\d[\\d.]*+[a-zA-Z].*)");

  private TypedCalls() {}

  static Optional<CallKind> kindNamed(String word) {
    return CallKind.CALLS.stream()
        .filter(kind -> kind.toString().equalsIgnoreCase(word))
        .findFirst();
  }

  /** A call's form, such as {@code malloc [ID] SIZE}. */
  static String usage(CallKind kind) {
    String operands =
        kind.operands().stream()
            .map(operand -> " " + operand)
            .collect(Collectors.joining())
            .replace("BYTE", "[BYTE]");
    return kind + (makesId(kind) ? operands.replaceFirst("ID", "[ID]") : operands);
  }

  /** A call that leaves out its new block's ID gets {@code freshId}. Sizes may have units. */
  static Call parse(int thread, CallKind kind, List<String> typed, long freshId) {
    List<String> operands = new ArrayList<>(typed);
    long given = typed.stream().takeWhile(word -> !word.startsWith("@")).count();
    if (makesId(kind) && given == kind.operands().size() - 1) {
      operands.add(0, Long.toUnsignedString(freshId));
    }
    for (int i = 0; i < Math.min(operands.size(), kind.operands().size()); i++) {
      boolean isSize = SIZE_OPERANDS.contains(kind.operands().get(i).name());
      Matcher size = HEX_OR_WITH_UNIT.matcher(operands.get(i));
      if (isSize && size.matches()) {
        operands.set(
            i, size.group(1) + Long.toUnsignedString(Quantities.parseBytes(size.group(2))));
      }
    }
    try {
      return TraceLine.parse(thread + " " + kind + " " + String.join(" ", operands));
    } catch (BadInputException e) {
      String cause = given == 0 ? "" : e.getMessage() + "; ";
      throw new BadInputException(cause + "usage: " + usage(kind));
    }
  }

  private static boolean makesId(CallKind kind) {
    List<CallKind.Operand> operands = kind.operands();
    return operands.size() > 1 && operands.get(0) == CallKind.Operand.ID && !kind.resizes();
  }
}
