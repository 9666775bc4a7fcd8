import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.zip.Deflater;

/** A service whose eight workers each compress one batch, free it, and keep one Deflater. */
public final class Compressor {
  private static final int WORKERS = 8;

  public static void main(String[] args) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(WORKERS);
    List<Deflater> kept = new ArrayList<>();
    for (int i = 0; i < WORKERS; i++) {
      kept.add(pool.submit(Compressor::compressBatch).get());
    }
    System.out.println("idle as process " + ProcessHandle.current().pid() + "; Enter ends it");
    System.in.read();
    kept.forEach(Deflater::end);
    pool.shutdown();
  }

  private static Deflater compressBatch() {
    byte[] message = new byte[32 << 10];
    new Random(1).nextBytes(message);
    List<Deflater> batch = new ArrayList<>();
    for (int i = 0; i < 120; i++) {
      Deflater deflater = new Deflater(Deflater.BEST_SPEED);
      deflater.setInput(message);
      deflater.finish();
      deflater.deflate(new byte[2 * message.length]);
      batch.add(deflater);
    }
    Deflater forLater = new Deflater();
    batch.forEach(Deflater::end);
    return forLater;
  }
}
