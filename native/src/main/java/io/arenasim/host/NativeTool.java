package io.arenasim.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.io.DraftFile;
import io.arenasim.io.ExecutableFolders;
import io.arenasim.io.FailureException;
import io.arenasim.io.ScratchFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Compiles a C source that is a classpath resource, when first needed, into a per-user cache. */
public final class NativeTool {
  private static final int KEY_BYTES = 10;
  private static final List<String> PROGRAM_FLAGS = List.of("-std=gnu11", "-O2", "-pthread");

  private NativeTool() {}

  /** The program built from {@code resource}, which is named relative to {@code owner}. */
  public static Path executable(Class<?> owner, String resource) {
    return executable(owner, resource, List.of("-lm"));
  }

  /** The same, linked with these libraries and flags. */
  public static Path executable(Class<?> owner, String resource, List<String> linking) {
    return build(
        owner,
        resource,
        "",
        List.of(),
        Stream.concat(PROGRAM_FLAGS.stream(), linking.stream()).toList());
  }

  /** The program as another compiler than this host's builds it. */
  public static Path crossBuilt(String compiler, Class<?> owner, String resource) {
    return build(owner, resource, "", List.of(compiler), PROGRAM_FLAGS);
  }

  /** The shared library built from {@code resource}. */
  public static Path sharedLibrary(Class<?> owner, String resource) {
    return build(
        owner,
        resource,
        ".so",
        List.of(),
        List.of("-std=gnu11", "-O2", "-shared", "-fPIC", "-pthread", "-static-libgcc", "-ldl"));
  }

  public static boolean hasCompiler() {
    return compiler().isPresent();
  }

  /** With no {@code compiler} it takes this host's. */
  private static Path build(
      Class<?> owner, String resource, String suffix, List<String> compiler, List<String> flags) {
    byte[] source = JoinedSource.of(owner, resource).getBytes(UTF_8);
    String stem = resource.replaceAll(".*/|\\.c$", "");
    try {
      Path built = cache().resolve(stem + "-" + key(source, compiler + "" + flags) + suffix);
      if (!Files.exists(built)) {
        String name = stem + ".c";
        compile(
            compiler.isEmpty() ? compiler().orElseThrow(() -> noCompiler(name)) : compiler,
            name,
            source,
            flags,
            built);
      }
      return built;
    } catch (IOException e) {
      throw new FailureException("cannot build " + stem + ".c: " + e.getMessage(), e);
    }
  }

  /** Builds aside and then renames, so that builds at the same time each see a whole file. */
  private static void compile(
      List<String> program, String name, byte[] source, List<String> flags, Path built)
      throws IOException {
    List<String> command = new ArrayList<>(program);
    try (ScratchFolder scratch = ScratchFolder.beside(built)) {
      Path output = scratch.resolve("built");
      command.add(Files.write(scratch.resolve(name), source).toString());
      command.addAll(List.of("-o", output.toString()));
      command.addAll(flags);
      Subprocess compiler = Subprocess.run(new ProcessBuilder(command));
      if (compiler.status() != 0) {
        throw new FailureException("cannot build " + name + ": " + compiler.complaint());
      }
      DraftFile.publish(output, built);
    }
  }

  private static FailureException noCompiler(String name) {
    return new FailureException(
        "building "
            + name
            + " needs a C compiler, and none was found;"
            + " install one (on Debian: apt install gcc libc6-dev) or name it in CC");
  }

  private static Optional<List<String>> compiler() {
    String chosen = System.getenv().getOrDefault("CC", "").strip();
    return (chosen.isEmpty() ? Stream.of("cc", "gcc", "clang") : Stream.of(chosen))
        .map(command -> List.of(command.split("\\s+", -1)))
        .filter(words -> Subprocess.find(words.get(0)).isPresent())
        .findFirst();
  }

  private static Path cache() throws IOException {
    Optional<Path> cache = ExecutableFolders.cache();
    return cache.isPresent() ? cache.get() : ExecutableFolders.scratch().path();
  }

  /** Hosts that share a home folder may differ in processor and glibc. */
  private static String key(byte[] source, String flags) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      digest.update((flags + System.getProperty("os.arch") + Host.glibc()).getBytes(UTF_8));
      return HexFormat.of().formatHex(digest.digest(source), 0, KEY_BYTES);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }
}
