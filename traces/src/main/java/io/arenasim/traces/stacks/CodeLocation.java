package io.arenasim.traces.stacks;

import io.arenasim.io.Texts;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One place in a program's code.
 *
 * @param frames innermost first; there are several where functions were inlined
 * @param unresolved where to look for better names than these, if anywhere
 */
public record CodeLocation(List<String> frames, @Nullable CodeAddress unresolved) {
  private static final int MAX_FRAME_CHARS = 500;
  private static final int LONG_NAME_CHARS = 100;
  private static final int MAX_INLINED = 64;
  private static final String OPERATOR = "operator";
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

  /** An address as the linker gave it, in the file of a program or library. */
  public record CodeAddress(String module, long offset) {
    /** Such as {@code libz.so.1+0x5a3f}. */
    public String label() {
      String name = fileName(module);
      return (name.isEmpty() ? "" : name + "+") + "0x" + Long.toHexString(offset);
    }
  }

  /** A name comes from a file, and goes to terminals and into lines of text. */
  public CodeLocation {
    frames =
        frames.stream()
            .limit(MAX_INLINED)
            .map(frame -> CONTROL.matcher(Texts.clip(frame, MAX_FRAME_CHARS)).replaceAll("?"))
            .toList();
  }

  public static CodeLocation named(List<String> frames) {
    return new CodeLocation(frames, null);
  }

  public static CodeLocation at(CodeAddress address) {
    return new CodeLocation(List.of(address.label()), address);
  }

  /** Such as {@code deflate (deflate.c:812)}. Either part may be empty, for unknown. */
  public static String frame(String function, String where) {
    String name =
        Texts.clip(
            function.length() > LONG_NAME_CHARS ? withoutTemplateArguments(function) : function,
            MAX_FRAME_CHARS / 2);
    return name.isEmpty() || where.isEmpty() ? name + where : name + " (" + where + ")";
  }

  /** They can run to thousands of characters, and bury the name of the function itself. */
  private static String withoutTemplateArguments(String function) {
    StringBuilder kept = new StringBuilder();
    int depth = 0;
    for (int at = 0; at < function.length(); at++) {
      char next = function.charAt(at);
      depth -= depth > 0 && next == '>' ? 1 : 0;
      if (depth == 0) {
        kept.append(next);
      }
      boolean followsName =
          at > 0
              && Character.isJavaIdentifierPart(function.charAt(at - 1))
              && !function.startsWith(OPERATOR, at - OPERATOR.length());
      depth += next == '<' && (depth > 0 || followsName) ? 1 : 0;
    }
    return depth == 0 ? kept.toString() : function;
  }

  public static String fileName(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
