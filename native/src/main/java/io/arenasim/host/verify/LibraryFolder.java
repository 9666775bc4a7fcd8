package io.arenasim.host.verify;

import io.arenasim.host.NativeTool;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A folder that holds another glibc's {@code libc.so.6} and its loader. For another architecture it
 * also holds two commands: {@code cc}, which compiles for it, and {@code run}, which emulates it.
 */
record LibraryFolder(Path folder) {
  private static final List<String> LOADERS =
      List.of("ld-linux-x86-64.so.2", "ld-linux-aarch64.so.1", "ld-linux.so.2");

  static Optional<LibraryFolder> at(String name) {
    LibraryFolder found = new LibraryFolder(Path.of(name).toAbsolutePath());
    return !name.isEmpty() && found.has("libc.so.6") && found.loader().isPresent()
        ? Optional.of(found)
        : Optional.empty();
  }

  /** Builds a C program for this glibc if need be, and gives the command that starts it. */
  List<String> commandFor(String resource) {
    if (has("run")) {
      return List.of(
          pathOf("run"),
          NativeTool.crossBuilt(pathOf("cc"), LibraryFolder.class, resource).toString());
    }
    // A program linked against this host's glibc would not start on an older one.
    String loader = loader().orElseThrow();
    List<String> libraries =
        Stream.of("libpthread.so.0", "libc.so.6").filter(this::has).map(this::pathOf).toList();
    List<String> flags =
        Stream.concat(Stream.of("-nodefaultlibs", loader), libraries.stream()).toList();
    Path program = NativeTool.executable(LibraryFolder.class, resource, flags);
    return List.of(loader, "--library-path", folder.toString(), program.toString());
  }

  private Optional<String> loader() {
    return LOADERS.stream().filter(this::has).map(this::pathOf).findFirst();
  }

  private boolean has(String file) {
    return Files.exists(folder.resolve(file));
  }

  private String pathOf(String file) {
    return folder.resolve(file).toString();
  }
}
