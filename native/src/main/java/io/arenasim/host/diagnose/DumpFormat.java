package io.arenasim.host.diagnose;

/** A kind of saved file. Of two that tell the same things, the later one tells more. */
public enum DumpFormat {
  PMAP_SHORT("pmap -x"),
  PMAP_LONG("pmap -X"),
  SMAPS("smaps"),
  MALLOC_STATS("malloc_stats"),
  MALLOC_INFO("malloc_info");

  private final String label;

  DumpFormat(String label) {
    this.label = label;
  }

  @Override
  public String toString() {
    return label;
  }
}
