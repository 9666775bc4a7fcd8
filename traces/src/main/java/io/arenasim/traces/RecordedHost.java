package io.arenasim.traces;

/**
 * The machine that a process was recorded on. What is not known is zero or empty.
 *
 * @param architecture as {@code uname -m} prints it
 * @param hugePages the mode of transparent huge pages: always, madvise or never
 * @param affinityCores the cores that the process was allowed to run on
 * @param quotaMilliCores its CPU quota, in thousandths of a core; zero for none
 * @param busyPercent the share of the machine's CPU time that other processes took meanwhile
 */
public record RecordedHost(
    String architecture,
    long pageBytes,
    String hugePages,
    int affinityCores,
    long quotaMilliCores,
    int busyPercent,
    long pageFaultNs,
    long systemCallNs) {
  public static final RecordedHost UNKNOWN = new RecordedHost("", 0, "", 0, 0, 0, 0, 0);
}
