package io.arenasim.threads.malloc;

import io.arenasim.arenas.MappedChunks;
import io.arenasim.arenas.globals.GlobalsActor;
import io.arenasim.arenas.misuse.Image;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.engine.Transport;
import io.arenasim.engine.time.VirtualClock;
import io.arenasim.threads.ThreadStats;
import io.arenasim.threads.tcache.BlockImage;
import io.arenasim.threads.tcache.MirroredTcache;
import io.arenasim.threads.tcache.Tcache;

/** What an allocator's thread-side half works with. */
final class ThreadContext {
  final int thread;
  final Setup setup;
  final Transport transport;
  final VirtualClock clock;
  final ThreadStats stats;
  final Tcache tcache;
  final ArenaClient arenaClient;
  final MappedChunks mapped;
  final ArenaSelection arenas;

  ThreadContext(int thread, Setup setup, Transport transport, VirtualClock clock) {
    this.thread = thread;
    this.setup = setup;
    this.transport = transport;
    this.clock = clock;
    stats = new ThreadStats(thread);
    tcache =
        setup.diagnosesMisuse()
            ? new MirroredTcache(setup, this::newBlockImage)
            : new Tcache(setup);
    arenaClient = new ArenaClient(thread, transport, clock, tcache, stats);
    mapped = new MappedChunks(setup, arenaClient.system(), GlobalsActor.portVia(transport));
    arenas = new ArenaSelection(this);
  }

  BlockImage newBlockImage() {
    return new BlockImage(new Image(setup, arenaClient.system(), arenaClient::note));
  }
}
