package io.arenasim.experiments.spec;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import io.arenasim.arenas.releases.GlibcClass;
import io.arenasim.arenas.releases.GlibcNames;
import io.arenasim.arenas.settings.AllocatorKind;
import io.arenasim.arenas.settings.ArenaPolicy;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunable;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.io.Names;
import io.arenasim.io.Quantities;
import io.arenasim.kernel.Limits;
import io.arenasim.machine.Architecture;
import io.arenasim.machine.HugePageMode;
import io.arenasim.machine.Machine;
import io.arenasim.machine.Platform;
import io.arenasim.workloads.generator.conf.ConfNode;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/** Reads a {@link Setup} from an experiment's keys, and writes it back as them. */
final class SetupKeys {
  private static final long HEAP_BYTES = 64L << 20;
  private static final String[] MISUSE = {"error", "glibc"};

  private SetupKeys() {}

  static Setup read(ConfNode.Fields conf, Consumer<String> warnings) {
    Machine machine = machine(conf.get("machine").fields());
    int cores = cores(conf.get("cores"), machine.cores());
    Glibc glibc = conf.get("glibc").as(text -> GlibcNames.parse(text, warnings));
    Platform platform = platform(conf);
    Setup setup =
        new Setup(
            machine,
            platform,
            cores,
            cores(conf.get("host-cores"), cores),
            glibc,
            choice(conf.get("allocator"), "allocator", AllocatorKind.values()),
            choice(conf.get("arena-policy"), "policy", ArenaPolicy.values()),
            tunables(conf, text -> Tunables.parse(text, glibc, platform, warnings)),
            conf.get("own-mallopt").as(Tunables::parse),
            new Limits(
                limit(conf.get("rlimit-as")),
                limit(conf.get("rlimit-data")),
                limit(conf.get("memory-limit"))),
            conf.get("break-offset")
                .as(text -> Quantities.within(Quantities.parseBytes(text), 0, HEAP_BYTES - 1)),
            choice(conf.get("misuse"), "mode", MISUSE).equals("glibc"));
    GlibcClass.whyUnchecked(setup).ifPresent(warnings);
    return setup;
  }

  private static Platform platform(ConfNode.Fields conf) {
    return new Platform(
        conf.get("arch").as(Architecture::named),
        conf.get("page-size").as(Platform::parsePageBytes),
        choice(conf.get("thp"), "mode", HugePageMode.values()),
        true);
  }

  /** Every key but the machine's. */
  static Map<String, Object> write(Setup setup) {
    Map<String, Object> keys = new LinkedHashMap<>();
    keys.put("cores", setup.cores());
    keys.put("host-cores", setup.hostCores() == setup.cores() ? "auto" : setup.hostCores());
    keys.put("glibc", setup.glibc());
    keys.put("arch", setup.platform().architecture());
    keys.put("page-size", setup.platform().pageBytes());
    keys.put("thp", setup.platform().hugePageMode());
    keys.put("allocator", setup.allocator());
    keys.put("arena-policy", setup.policy());
    keys.put("tunables", setup.tunables().spelledFor(setup.glibc()));
    keys.put("own-mallopt", setup.ownMallopt());
    keys.put("rlimit-as", limitText(setup.limits().addressSpaceBytes()));
    keys.put("rlimit-data", limitText(setup.limits().dataBytes()));
    keys.put("memory-limit", limitText(setup.limits().memoryBytes()));
    keys.put("misuse", MISUSE[setup.diagnosesMisuse() ? 1 : 0]);
    keys.put("break-offset", setup.breakOffsetBytes());
    return keys;
  }

  /** The {@code tunables} string, with those given by their short names on top. */
  private static Tunables tunables(ConfNode.Fields conf, Function<String, Tunables> parser) {
    Tunables tunables = conf.get("tunables").as(parser);
    for (String name : Keys.TUNABLES) {
      if (conf.has(name)) {
        tunables = conf.get(name).as(single(tunables, name, parser));
      }
    }
    return tunables;
  }

  static boolean is(ConfNode node, String word) {
    return node.text().strip().equalsIgnoreCase(word);
  }

  /** The value {@code default} unsets a tunable, so that a sweep can compare with glibc's own. */
  private static Function<String, Tunables> single(
      Tunables others, String name, Function<String, Tunables> parser) {
    return text -> {
      if (text.strip().equalsIgnoreCase("default")) {
        Map<Tunable, Long> rest = new HashMap<>(others.values());
        rest.remove(Names.choose("tunable", name, Tunable.values()));
        return new Tunables(rest);
      }
      Quantities.parseBytes(text);
      return others.with(parser.apply(name + "=" + text.replaceAll("\\s", "")));
    };
  }

  private static Machine machine(ConfNode.Fields profile) {
    Config config = ConfigFactory.empty();
    for (Map.Entry<String, ConfNode> entry : profile.values().entrySet()) {
      String line = entry.getValue().place().replace(": " + entry.getKey(), "");
      ConfigValue value = ConfigValueFactory.fromAnyRef(entry.getValue().text(), line);
      config = config.root().withValue(entry.getKey(), value).toConfig();
    }
    return Machine.of(config);
  }

  private static <T> T choice(ConfNode node, String what, T[] choices) {
    return node.as(text -> Names.choose(what, text, choices));
  }

  private static int cores(ConfNode node, int ifAuto) {
    return is(node, "auto") ? ifAuto : (int) node.count(1, Machine.MAX_CORES);
  }

  private static long limit(ConfNode node) {
    return is(node, "none") || is(node, "unlimited")
        ? Limits.NONE
        : node.as(text -> Quantities.within(Quantities.parseBytes(text), 0, Limits.NONE));
  }

  private static String limitText(long bytes) {
    return bytes == Limits.NONE ? "none" : Long.toString(bytes);
  }
}
