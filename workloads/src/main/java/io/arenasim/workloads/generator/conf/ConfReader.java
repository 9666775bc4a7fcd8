package io.arenasim.workloads.generator.conf;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import io.arenasim.io.BadInputException;
import io.arenasim.io.EmptyValues;
import io.arenasim.io.Quantities;
import io.arenasim.io.TextInput;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parses HOCON into {@link ConfNode}s. The library never resolves a substitution, so it cannot
 * reach the environment: {@code ${name}} stays text until {@link Substitutions} replaces it.
 */
public final class ConfReader {
  private static final int MAX_BYTES = 1 << 20;
  private static final int MAX_INCLUDES = 64;
  private static final int MAX_NESTING = 64;
  private static final Pattern TOKEN =
      Pattern.compile(
          "\"\"\"[\\s\\S]*?\"{3,}|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"|(?:#|//)[^\\n]*+"
              + "|(?<substitution>\\$\\{[^}\"\\\\\\n]{0,200}+})|(?<open>[{\\[])|(?<close>[}\\]])");

  private final Includer includer;

  private ConfReader(@Nullable Path file) {
    includer = new Includer(file);
  }

  /** Reads a file, which may include others from its own folder. */
  public static ConfNode.Fields read(Path file) {
    return new ConfReader(file).tree(TextInput.read(file, MAX_BYTES), file.toString());
  }

  /** Reads text that may include nothing. Errors call it {@code name}. */
  public static ConfNode.Fields parse(String text, String name) {
    if (text.length() > MAX_BYTES) {
      throw new BadInputException(
          name + ": larger than the limit of " + Quantities.formatBytes(MAX_BYTES));
    }
    return new ConfReader(null).tree(text, name);
  }

  /** Reads a file that ships beside {@code owner}'s class. */
  public static String resource(Class<?> owner, String name) {
    try (InputStream in = requireNonNull(owner.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private ConfNode.Fields tree(String text, String name) {
    try {
      return new ConfNode.Fields(name, fieldsOf(hocon(text, name)));
    } catch (ConfigException.NotResolved e) {
      throw new BadInputException(
          name + ": only a plain ${name} is substituted, and '+=' is not supported");
    } catch (ConfigException e) {
      String message = String.valueOf(e.getMessage()).replaceAll("[\\p{Cc}\\p{Cf}]", " ");
      throw new BadInputException(
          message.replaceFirst(": (\\d+):", ":$1:").replaceFirst(" \\(if you intended .*", ""));
    } catch (StackOverflowError e) {
      // The library recurses on each part of a dotted key.
      throw new BadInputException(name + ": nested too deeply");
    }
  }

  private ConfigObject hocon(String text, String name) {
    EmptyValues.refuse(text, name);
    ConfigParseOptions options =
        ConfigParseOptions.defaults().setOriginDescription(name).setIncluder(includer);
    return ConfigFactory.parseString(quoteSubstitutions(text, name), options).root();
  }

  private static String quoteSubstitutions(String text, String name) {
    StringBuilder quoted = new StringBuilder();
    Matcher token = TOKEN.matcher(text.replace('\u00a0', ' '));
    int nesting = 0;
    while (token.find()) {
      if (token.group("substitution") != null) {
        token.appendReplacement(quoted, "\"$0\"");
      } else if (token.group("close") != null) {
        nesting--;
      } else if (token.group("open") != null && ++nesting > MAX_NESTING) {
        long line = text.substring(0, token.end()).lines().count();
        throw new BadInputException(
            name + ":" + line + ": nested deeper than the limit of " + MAX_NESTING);
      }
    }
    return token.appendTail(quoted).toString();
  }

  private static Map<String, ConfNode> fieldsOf(ConfigObject object) {
    List<Map.Entry<String, ConfigValue>> entries = new ArrayList<>(object.entrySet());
    entries.sort(Map.Entry.comparingByKey());
    entries.sort(Comparator.comparingInt(entry -> entry.getValue().origin().lineNumber()));
    Map<String, ConfNode> fields = new LinkedHashMap<>();
    for (Map.Entry<String, ConfigValue> entry : entries) {
      String key = entry.getKey().toLowerCase(Locale.ROOT).replaceAll("\\p{Cc}", "?");
      fields.put(key, nodeOf(entry.getValue(), key));
    }
    return fields;
  }

  private static ConfNode nodeOf(ConfigValue value, String key) {
    String place =
        value
                .origin()
                .description()
                .replaceFirst("^(?:merge of )?(.*?): (\\d+)(?:[-,].*)?$", "$1:$2")
            + ": "
            + key;
    if (value instanceof ConfigObject object) {
      return new ConfNode.Fields(place, fieldsOf(object));
    }
    if (value instanceof ConfigList list) {
      return new ConfNode.Items(place, list.stream().map(item -> nodeOf(item, key)).toList());
    }
    boolean isNull = value.valueType() == ConfigValueType.NULL;
    // getString keeps a number as it was typed: 2.40 is no 2.4.
    return new ConfNode.Text(place, isNull ? "none" : value.atKey("v").getString("v"));
  }

  /** Takes every kind of include, or the library would serve the other kinds itself. */
  private final class Includer
      implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
    private final @Nullable Path file;
    private int includes;

    Includer(@Nullable Path file) {
      this.file = file;
    }

    @Override
    public ConfigIncluder withFallback(ConfigIncluder fallback) {
      return this;
    }

    @Override
    public ConfigObject include(ConfigIncludeContext context, String what) {
      if (file == null || !what.matches("[^/:\\x00]+")) {
        throw refused(what);
      }
      if (++includes > MAX_INCLUDES) {
        throw new BadInputException(
            file + ": more than " + MAX_INCLUDES + " includes; does a file include itself?");
      }
      Path sibling = file.resolveSibling(what.contains(".") ? what : what + ".conf");
      return hocon(TextInput.read(sibling, MAX_BYTES), sibling.toString());
    }

    @Override
    public ConfigObject includeFile(ConfigIncludeContext context, File what) {
      return include(context, what.getPath());
    }

    @Override
    public ConfigObject includeURL(ConfigIncludeContext context, URL what) {
      throw refused(what.toString());
    }

    @Override
    public ConfigObject includeResources(ConfigIncludeContext context, String what) {
      throw refused(what);
    }

    private BadInputException refused(String what) {
      String cause = "cannot include " + BadInputException.quote(what);
      return new BadInputException(
          file == null
              ? cause + ": a job may include nothing"
              : file + ": " + cause + ": only files in the same folder can be included");
    }
  }
}
