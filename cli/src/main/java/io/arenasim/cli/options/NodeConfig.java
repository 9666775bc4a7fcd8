package io.arenasim.cli.options;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigValue;
import io.arenasim.io.BadInputException;
import io.arenasim.io.EmptyValues;
import io.arenasim.io.Names;
import io.arenasim.io.TextInput;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A node's configuration file: each key is the name of an option, and gives its default. */
public final class NodeConfig implements IDefaultValueProvider {
  private static final int FORMAT = 1;
  private static final int MAX_BYTES = 1 << 20;
  private static final List<String> KEYS =
      List.of(
          "format",
          "port",
          "host",
          "join",
          "lanes",
          "work-dir",
          "tls",
          "insecure",
          "join-patience",
          "metrics-port",
          "metrics-host",
          "log-json");

  private final Map<String, String> values = new HashMap<>();

  /** The operator's own file, so it may use environment variables: {@code ${?NAME}}. */
  public NodeConfig(Path file) {
    ConfigParseOptions options = ConfigParseOptions.defaults().setOriginDescription("" + file);
    String text = TextInput.read(file, MAX_BYTES);
    EmptyValues.refuse(text, file.toString());
    try {
      Config config = ConfigFactory.parseString(text, options).resolve();
      if (config.hasPath("format") && config.getInt("format") > FORMAT) {
        throw new BadInputException(
            file + ": format " + config.getInt("format") + " needs a newer arenasim");
      }
      config.root().forEach((key, value) -> values.put("--" + key, read(config, key, value)));
    } catch (ConfigException e) {
      throw new BadInputException(String.valueOf(e.getMessage()));
    }
  }

  @Override
  public @Nullable String defaultValue(ArgSpec argument) {
    // Compose and Kubernetes pass a variable that is meant to be unset as an empty one.
    return argument instanceof OptionSpec option
        ? StringUtils.defaultIfEmpty(values.get(option.longestName()), null)
        : null;
  }

  private static String read(Config config, String key, ConfigValue value) {
    if (!KEYS.contains(key)) {
      throw Names.unknown("key", key, KEYS).at(value.origin().description());
    }
    if (value.unwrapped() instanceof String text && text.isBlank()) {
      return "";
    }
    return switch (key) {
      case "port", "lanes", "metrics-port" -> String.valueOf(config.getInt(key));
      case "insecure", "log-json" -> String.valueOf(config.getBoolean(key));
      default -> config.getString(key);
    };
  }
}
