package io.arenasim.io;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.input.ReaderInputStream;

/** Text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. */
public final class TextInput {
  private TextInput() {}

  /** The text of {@code raw} as UTF-8 with no byte-order mark. */
  public static InputStream asUtf8(InputStream raw) throws IOException {
    InputStream in = raw.markSupported() ? raw : new BufferedInputStream(raw);
    in.mark(3);
    int first = in.read();
    int second = in.read();
    if (first == 0xef && second == 0xbb && in.read() == 0xbf) {
      return in;
    }
    in.reset();
    boolean marked = (first == 0xff && second == 0xfe) || (first == 0xfe && second == 0xff);
    // With no mark, the zero half of a first ASCII character gives UTF-16 away.
    if (!marked && !(first == 0 && second > 0) && !(first > 0 && second == 0)) {
      return in;
    }
    in.skipNBytes(marked ? 2 : 0);
    Charset charset = first == 0xfe || first == 0 ? UTF_16BE : UTF_16LE;
    return ReaderInputStream.builder()
        .setReader(new InputStreamReader(in, charset))
        .setCharset(UTF_8)
        .get();
  }

  /** The whole of a small text file, with LF line ends; refused beyond {@code maxBytes}. */
  public static String read(Path file, int maxBytes) {
    try (InputStream raw = Files.newInputStream(PipeCopies.readable(file));
        InputStream in = asUtf8(raw)) {
      byte[] bytes = in.readNBytes(maxBytes + 1);
      if (bytes.length > maxBytes) {
        throw new BadInputException(
            file + ": larger than the limit of " + Quantities.formatBytes(maxBytes));
      }
      return new String(bytes, UTF_8).replace("\r\n", "\n").replace('\r', '\n');
    } catch (IOException e) {
      throw BadInputException.of(file, e);
    }
  }
}
