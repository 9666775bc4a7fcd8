package io.arenasim.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Joins a C program's files into one text that builds alone. */
public final class JoinedSource {
  private static final Pattern LOCAL_INCLUDE = Pattern.compile("(?m)^#include \"([^\"]+)\".*\\n");

  private final Class<?> owner;
  private final Set<String> included = new HashSet<>();

  private JoinedSource(Class<?> owner) {
    this.owner = owner;
  }

  /** The resource, with each file that it includes in quotes put in at its first mention. */
  public static String of(Class<?> owner, String resource) {
    return new JoinedSource(owner).expand(resource);
  }

  private String expand(String resource) {
    if (!included.add(resource)) {
      return "";
    }
    try (InputStream in = requireNonNull(owner.getResourceAsStream(resource), resource)) {
      return LOCAL_INCLUDE
          .matcher(new String(in.readAllBytes(), UTF_8).replace("#pragma once\n", ""))
          .replaceAll(
              include ->
                  Matcher.quoteReplacement(
                      expand(URI.create(resource).resolve(include.group(1)).getPath())));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
