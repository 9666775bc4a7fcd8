package io.arenasim.host.record;

import io.arenasim.io.DraftFile;
import io.arenasim.io.NewFolders;
import io.arenasim.io.ScratchFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;

/** Finds a place from which every process of a recording can load the library. */
final class PreloadPath {
  /** Only root can write there, so no one else can slip a library in while a daemon runs. */
  private static final Path SHARED_FOLDER = Path.of("/var/cache/arenasim");

  private static final Set<PosixFilePermission> READABLE_BY_ALL =
      PosixFilePermissions.fromString("rwxr-xr-x");

  private PreloadPath() {}

  /** Root's programs may go on as another user, who cannot look into root's home. */
  static Path of(Path library, ScratchFolder scratch) throws IOException {
    if (Files.getAttribute(scratch.path(), "unix:uid").equals(0)) {
      try {
        return copyForAll(library, NewFolders.create(SHARED_FOLDER));
      } catch (IOException readOnlySystem) {
        // Programs of other users will be named as not recorded.
      }
    }
    // LD_PRELOAD has no way to quote a space or a colon.
    return library.toString().matches("[^ :]*") ? library : copyForAll(library, scratch.path());
  }

  /** The library's name holds a digest of its source, so a copy with that name is the same. */
  private static Path copyForAll(Path library, Path folder) throws IOException {
    Path copy = folder.resolve(String.valueOf(library.getFileName()));
    if (!Files.exists(copy)) {
      Files.setPosixFilePermissions(folder, READABLE_BY_ALL);
      try (DraftFile draft = new DraftFile(copy)) {
        Files.setPosixFilePermissions(Files.copy(library, draft.path()), READABLE_BY_ALL);
        draft.commit();
      }
    }
    if (!Files.isExecutable(copy)) {
      throw new IOException(folder + " does not allow execution");
    }
    return copy;
  }
}
