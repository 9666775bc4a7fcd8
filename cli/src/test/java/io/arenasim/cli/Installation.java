package io.arenasim.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.jar.JarOutputStream;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;

/** The archive's layout around this build's classes, so that tests start the real launcher. */
public final class Installation {
  private final Path folder;
  private final Path javaHome;
  private final Path launcher;

  public Installation(Path folder) throws IOException {
    this(folder, Path.of(System.getProperty("java.home")));
  }

  public Installation(Path folder, Path javaHome) throws IOException {
    this.folder = folder;
    this.javaHome = javaHome;
    Path home = Files.createTempDirectory(folder, "home").toRealPath();
    Path bin = Files.createDirectory(home.resolve("bin"));
    PathUtils.copyDirectory(Path.of("../deploy/bin"), bin, StandardCopyOption.COPY_ATTRIBUTES);
    launcher = bin.resolve("arenasim");
    Path lib = Files.createDirectory(home.resolve("lib"));
    java.util.jar.Manifest manifest = new java.util.jar.Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    manifest
        .getMainAttributes()
        .putValue(
            "Class-Path",
            Stream.of(System.getProperty("java.class.path").split(":"))
                .map(entry -> Path.of(entry).toUri().toString())
                .collect(Collectors.joining(" ")));
    new JarOutputStream(Files.newOutputStream(lib.resolve("all.jar")), manifest).close();
    // Says that the class-data archive has been tried: none can be made from folders of classes.
    Files.writeString(lib.resolve("classes.jsa.for"), javaHome.resolve("bin/java") + " " + home);
  }

  public Path launcher() {
    return launcher;
  }

  /** {@code words}, in which {@link #launcher} may stand, with the folder as home and place. */
  public ProcessBuilder command(Object... words) {
    ProcessBuilder command = new ProcessBuilder(Stream.of(words).map(String::valueOf).toList());
    Map<String, String> variables = command.directory(folder.toFile()).environment();
    variables.keySet().removeIf(name -> name.matches("ARENASIM_.*|XDG_.*|.*JAVA.*_OPTIONS"));
    variables.put("HOME", folder.toString());
    variables.put("JAVA_HOME", javaHome.toString());
    variables.put("JAVA_OPTS", String.join(" ", Spawned.javaOptionsFor(folder)));
    return command;
  }

  /** Starts a bash script, in which {@code arenasim} is the launcher. */
  public Spawned shell(String script, Object... wrapper) throws IOException {
    Object[] words = Stream.concat(Stream.of(wrapper), Stream.of("bash", "-ec", script)).toArray();
    ProcessBuilder command = command(words);
    command
        .environment()
        .merge("PATH", launcher.getParent().toString(), (old, bin) -> bin + ":" + old);
    return new Spawned(folder, command);
  }
}
