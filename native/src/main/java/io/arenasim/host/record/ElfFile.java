package io.arenasim.host.record;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * What an executable's headers tell: where it is linked, and whether a library can be preloaded.
 */
public final class ElfFile {
  private static final int MAGIC = 0x464c457f;
  private static final int HEAD_BYTES = 4096;
  private static final int CLASS_AT = 4;
  private static final int CLASS_64 = 2;
  private static final int TYPE_AT = 16;
  private static final int TYPE_FIXED_ADDRESS = 2;
  private static final int TABLE_OFFSET_AT = 32;
  private static final int ENTRY_COUNT_AT = 56;
  private static final int ENTRY_BYTES = 56;
  private static final int SEGMENT_ADDRESS_AT = 16;
  private static final int PT_LOAD = 1;
  private static final int PT_INTERP = 3;

  private ElfFile() {}

  /** Why no library can be preloaded into {@code program}. Empty for a script, or in doubt. */
  public static Optional<String> obstacle(Path program) {
    ByteBuffer head = headOf(program);
    if (head == null) {
      return Optional.empty();
    }
    if (head.get(CLASS_AT) != CLASS_64) {
      return Optional.of("is a 32-bit program, and only 64-bit ones can be recorded");
    }
    return lacksInterpreter(head) && !isLoader(program, head)
        ? Optional.of("is statically linked, so no library can be preloaded into it")
        : Optional.empty();
  }

  /** Where the linker put its first segment. Empty if it is no 64-bit ELF file. */
  public static OptionalLong lowestAddress(Path module) {
    ByteBuffer head = headOf(module);
    if (head == null || head.get(CLASS_AT) != CLASS_64) {
      return OptionalLong.empty();
    }
    long at = head.getLong(TABLE_OFFSET_AT);
    for (; at >= 0 && at <= head.limit() - ENTRY_BYTES; at += ENTRY_BYTES) {
      if (head.getInt((int) at) == PT_LOAD) {
        return OptionalLong.of(head.getLong((int) at + SEGMENT_ADDRESS_AT));
      }
    }
    return OptionalLong.of(0);
  }

  private static @Nullable ByteBuffer headOf(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      ByteBuffer head = ByteBuffer.wrap(in.readNBytes(HEAD_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
      return head.limit() >= ENTRY_COUNT_AT + Short.BYTES && head.getInt(0) == MAGIC ? head : null;
    } catch (IOException mayRunButNotBeRead) {
      return null;
    }
  }

  private static boolean lacksInterpreter(ByteBuffer head) {
    long at = head.getLong(TABLE_OFFSET_AT);
    for (int left = head.getChar(ENTRY_COUNT_AT); left > 0; left--, at += ENTRY_BYTES) {
      if (at < 0 || at > head.limit() - ENTRY_BYTES || head.getInt((int) at) == PT_INTERP) {
        return false;
      }
    }
    return true;
  }

  /** The dynamic loader has no interpreter either, and is how a program is run on another glibc. */
  private static boolean isLoader(Path program, ByteBuffer head) {
    return head.getShort(TYPE_AT) != TYPE_FIXED_ADDRESS
        && String.valueOf(program.getFileName()).matches("ld[-.].*so.*");
  }
}
