package io.arenasim.cli;

import static java.util.Objects.requireNonNull;

import io.arenasim.io.NewFolders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;

/** Writes the completion script for bash and zsh into the file named; the build calls this. */
public final class Completion {
  private Completion() {}

  public static void main(String[] args) throws IOException {
    Path script = Path.of(args[0]).toAbsolutePath();
    NewFolders.create(requireNonNull(script.getParent()));
    Files.writeString(script, AutoComplete.bash("arenasim", Main.commandLine()));
  }
}
