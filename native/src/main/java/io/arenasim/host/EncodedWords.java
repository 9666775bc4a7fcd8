package io.arenasim.host;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** URL-encodes arguments for our C programs, since Java passes on only what its locale spells. */
public final class EncodedWords {
  private static final Charset NATIVE =
      Charset.forName(System.getProperty("native.encoding", "UTF-8"));

  private EncodedWords() {}

  public static String of(String word) {
    return URLEncoder.encode(word, NATIVE);
  }

  /** Bytes that the locale could not decode are still whole at the end of our own command line. */
  public static List<String> ofCommand(List<String> command) throws IOException {
    if (command.stream().noneMatch(word -> word.contains("\ufffd"))) {
      return command.stream().map(EncodedWords::of).toList();
    }
    String[] own = Files.readString(Path.of("/proc/self/cmdline"), ISO_8859_1).split("\0", -1);
    return Arrays.stream(own, own.length - 1 - command.size(), own.length - 1)
        .map(word -> URLEncoder.encode(word, ISO_8859_1))
        .toList();
  }
}
