package io.arenasim.experiments.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.io.BadInputException;
import io.arenasim.io.PipeCopies;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.stream.Stream;

/** SHA-256 in hex: names a trace or a sweep by what it holds. */
public final class ContentHash {
  private ContentHash() {}

  public static String of(Path file) {
    MessageDigest digest = sha256();
    try (InputStream in =
        new DigestInputStream(Files.newInputStream(PipeCopies.readable(file)), digest)) {
      in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      throw BadInputException.of(file, e);
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  static String of(Stream<String> texts) {
    MessageDigest digest = sha256();
    texts.forEachOrdered(text -> digest.update((text + '\0').getBytes(UTF_8)));
    return HexFormat.of().formatHex(digest.digest());
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }
}
