package io.arenasim.host;

import io.arenasim.machine.Platform;

/** What this host's C library says of itself. */
public final class Host {
  private static final String GLIBC = getconf("GNU_LIBC_VERSION").replace("glibc ", "");

  private Host() {}

  /** Such as "2.36"; empty if the C library is not glibc. */
  public static String glibc() {
    return GLIBC;
  }

  /** Unlike Java's count, this ignores a container's CPU quota. */
  public static int onlineCores() {
    String count = getconf("_NPROCESSORS_ONLN");
    return count.isEmpty() ? Runtime.getRuntime().availableProcessors() : Integer.parseInt(count);
  }

  public static long pageBytes() {
    String bytes = getconf("PAGESIZE");
    return bytes.isEmpty() ? Platform.USUAL_PAGE_BYTES : Long.parseLong(bytes);
  }

  private static String getconf(String name) {
    return Subprocess.find("getconf")
        .map(getconf -> Subprocess.run(new ProcessBuilder(getconf.toString(), name)))
        .filter(answer -> answer.status() == 0)
        .flatMap(answer -> answer.output().lines().reduce((warning, last) -> last))
        .orElse("");
  }
}
