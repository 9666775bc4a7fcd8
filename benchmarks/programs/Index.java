import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Indexes a text's words on the Java heap, and copies its lines into direct buffers. */
final class Index {
  public static void main(String[] arguments) throws IOException {
    Map<String, Integer> counts = new TreeMap<>();
    List<ByteBuffer> buffers = new ArrayList<>();
    for (String line : Files.readAllLines(Path.of(arguments[0]))) {
      for (String word : line.split(" ")) {
        counts.merge(word, 1, Integer::sum);
      }
      buffers.add(ByteBuffer.allocateDirect(32 * line.length()).put(line.getBytes()));
    }
    System.out.println(counts.size() + " words, " + buffers.size() + " lines");
  }
}
