package io.arenasim.cluster.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.experiments.results.MetricsLog;
import io.arenasim.experiments.results.ResultFolder;
import io.arenasim.io.BadInputException;
import io.arenasim.io.NewFolders;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Writer;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collections;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** A run's folder as one file, for its way from a node to the launcher. */
public final class RunArchive {
  private static final Pattern PLAIN_NAME = Pattern.compile("\\w[\\w.-]*");

  private RunArchive() {}

  public static void pack(Path folder, Path archive) throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder);
        ZipOutputStream zip =
            new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(archive)))) {
      zip.setLevel(Deflater.BEST_SPEED);
      for (Path file : files) {
        zip.putNextEntry(new ZipEntry(file.getFileName().toString()));
        Files.copy(file, zip);
      }
    }
  }

  /** Writes the files into {@code folder} and nowhere else, labelling metrics with {@code node}. */
  public static void unpack(Path archive, Path folder, String node) throws IOException {
    NewFolders.create(folder);
    try (ZipFile zip = new ZipFile(archive.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        String name = entry.getName();
        if (!PLAIN_NAME.matcher(name).matches()) {
          throw new ZipException(node + " sent a file called " + BadInputException.quote(name));
        }
        try (InputStream in = zip.getInputStream(entry)) {
          if (name.equals(ResultFolder.METRICS)) {
            copyLabelled(in, folder.resolve(name), node);
          } else {
            Files.copy(in, folder.resolve(name), StandardCopyOption.REPLACE_EXISTING);
          }
        }
      }
    }
  }

  private static void copyLabelled(InputStream metrics, Path file, String node) throws IOException {
    BufferedReader lines = new BufferedReader(new InputStreamReader(metrics, UTF_8));
    try (Writer out = Files.newBufferedWriter(file)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        out.append(MetricsLog.withNode(line, node)).append('\n');
      }
    }
  }
}
