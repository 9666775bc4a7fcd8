package io.arenasim.threads.malloc;

import io.arenasim.arenas.Filling;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.globals.GlobalsActor;
import io.arenasim.arenas.settings.MalloptParameter;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Trait;
import io.arenasim.engine.Address;
import io.arenasim.engine.Transport;
import io.arenasim.engine.time.VirtualClock;
import io.arenasim.machine.Cost;
import io.arenasim.threads.ThreadStats;
import io.arenasim.threads.tcache.Tcache;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.playback.IdRules;

/** The calls that a program makes, as one thread carries them out. */
public final class MallocFamily {

  private final int thread;
  private final Setup setup;
  private final Sizes sizes;
  private final RequestedBytes requested;
  private final Transport transport;
  private final VirtualClock clock;
  private final Tcache tcache;
  private final ThreadStats stats;
  private final ArenaClient arenaClient;
  private final ArenaSelection arenas;
  private final Allocation allocation;
  private final ArenaControl control;
  private final OwnCalls ownCalls;
  private final Events events;
  private final TcacheMisses misses;
  private final long entryNs;
  private boolean hasInitialised;
  private long returned;

  public MallocFamily(int thread, Setup setup, Transport transport, VirtualClock clock) {
    this.thread = thread;
    this.transport = transport;
    this.clock = clock;
    this.setup = setup;
    sizes = setup.sizes();
    requested = new RequestedBytes(setup);
    ThreadContext context = new ThreadContext(thread, setup, transport, clock);
    tcache = context.tcache;
    stats = context.stats;
    arenaClient = context.arenaClient;
    arenas = context.arenas;
    allocation = Allocators.threadHalf(context);
    control = new ArenaControl(context);
    ownCalls = new OwnCalls(setup.platform(), arenaClient.system(), control::tellEveryArenaQuietly);
    events = new Events(context, control::tellEveryArenaQuietly);
    misses = new TcacheMisses(context);
    entryNs = setup.machine().ns(Cost.TCACHE_CALL);
  }

  public Tcache tcache() {
    return tcache;
  }

  public ThreadStats stats() {
    return stats;
  }

  public ArenaClient arenaClient() {
    return arenaClient;
  }

  public TcacheMisses misses() {
    return misses;
  }

  public int attachedArena() {
    return arenas.attached();
  }

  /** What the last call returned: an address, zero for NULL, or its status. */
  public long returned() {
    return returned;
  }

  public long tcacheCallNs() {
    return entryNs;
  }

  /** Whether a call that tcache can serve may go straight to it, with no message and no turn. */
  public boolean hasFastPath() {
    return allocation.hasFastPath();
  }

  /** Makes the call if tcache alone can serve it. Only for a family that {@link #hasFastPath}. */
  public boolean performLocally(Call call, Block block) {
    if (call.kind == CallKind.MALLOC && tcache.take(call.sizeBytes, block)) {
      hold(block, call.sizeBytes, call.site, Route.TCACHE.bit());
    } else if (call.kind == CallKind.FREE && !block.isNull() && tcache.offer(block)) {
      drop(block);
    } else {
      return false;
    }
    clock.spend(entryNs);
    stats.called(block.address, clock.nowNs());
    return true;
  }

  /**
   * Makes any call, and leaves in {@code block} what the program then holds.
   *
   * @return false if the call was put off for a lock or a meeting, with nothing changed but the
   *     clock
   */
  public boolean perform(Call call, Block block, int core, boolean canWait) {
    stats.sites.begin(call, block);
    long startNs = clock.nowNs();
    arenaClient.beginCall(core, canWait, fillingOf(call));
    returned = 0;
    if (arenaClient.isApart() && !needsOnlyAnArena(call, block)) {
      arenaClient.putOffForMeeting();
      return false;
    }
    if (call.kind.isEvent()) {
      events.perform(call, block);
      stats.spent(clock.nowNs() - startNs);
      return true;
    }
    if (call.kind == CallKind.FREE || (requested.resizesToZero(call) && !block.isNull())) {
      free(block);
    } else if (call.kind.returnsBlock()) {
      allocate(call, block);
    } else if (call.kind == CallKind.FREE_AT) {
      freeAt(call.argument);
    } else if (call.kind.bypassesMalloc()) {
      returned = ownCalls.perform(call, block);
    } else {
      control(call);
    }
    stats.spent(clock.nowNs() - startNs);
    if (arenaClient.isPutOff()) {
      return false;
    }
    if ((call.options & Call.MISUSE) != 0
        && !call.kind.resizes()
        && !arenaClient.system().isDead()) {
      arenaClient.note(Route.UNNOTICED);
    }
    clock.spend(entryNs);
    if (call.kind != CallKind.EXIT && call.kind != CallKind.STATS) {
      stats.called(returned, clock.nowNs());
    }
    return true;
  }

  /** Whether the call comes to one request at most, which the arena can put off. */
  private boolean needsOnlyAnArena(Call call, Block block) {
    boolean frees = call.kind == CallKind.FREE;
    if (!(frees || call.kind.returnsBlock()) || call.options != 0 || !hasInitialised) {
      return false;
    }
    long bytes = frees ? block.usableBytes : requested.of(call);
    return (block.isNull() || block.arena != Block.MAPPED) && !tcache.mayBeMadeFor(bytes);
  }

  private void free(Block block) {
    if (!block.isNull()) {
      allocation.free(block);
      if (!arenaClient.isPutOff()) {
        drop(block);
      }
    }
  }

  private void freeAt(long address) {
    if (address != 0) {
      allocation.freeStray(address);
    }
  }

  private void allocate(Call call, Block block) {
    int oldArena = block.arena;
    long oldBytes = block.requestedBytes;
    long bytes = requested.of(call);
    if (dispatch(call, bytes, block)) {
      if (oldBytes != 0) {
        stats.liveChanged(oldArena, -oldBytes);
      }
      hold(block, bytes, call.site, arenaClient.route());
      returned = block.address;
    } else if (!arenaClient.isPutOff()) {
      arenaClient.note(Route.REFUSED);
      stats.failed();
    }
  }

  private boolean dispatch(Call call, long bytes, Block block) {
    boolean overflows = requested.overflows(call);
    boolean isRefused = sizes.isImpossible(bytes) && setup.has(Trait.REFUSES_IMPOSSIBLE_AT_ONCE);
    if (call.kind == CallKind.CALLOC && (overflows || isRefused)) {
      return false;
    }
    initialise();
    if ((call.options & Call.MISUSE) != 0) {
      allocation.reallocStray(IdRules.addressOf(block), bytes);
    }
    long alignment = setup.platform().toWord(call.argument);
    boolean isPowerOfTwo = Long.bitCount(alignment) == 1;
    return switch (call.kind) {
      case CALLOC -> allocation.calloc(bytes, block);
      case REALLOC, REALLOCARRAY ->
          !overflows
              && (block.isNull()
                  ? allocation.malloc(bytes, block)
                  : allocation.realloc(bytes, block));
      case MEMALIGN -> allocation.memalign(alignment, bytes, block);
      case POSIX_MEMALIGN ->
          isPowerOfTwo
              && alignment % sizes.wordBytes() == 0
              && allocation.memalign(alignment, bytes, block);
      case ALIGNED_ALLOC ->
          (isPowerOfTwo || !setup.glibc().has(Trait.ALIGNED_ALLOC_CHECKS_ALIGNMENT))
              && allocation.memalign(alignment, bytes, block);
      case VALLOC -> allocation.memalign(setup.platform().pageBytes(), bytes, block);
      case PVALLOC -> !overflows && allocation.memalign(setup.platform().pageBytes(), bytes, block);
      default -> allocation.malloc(bytes, block);
    };
  }

  private void control(Call call) {
    if (call.kind == CallKind.EXIT) {
      allocation.exit();
      return;
    }
    initialise();
    if (call.kind == CallKind.TRIM) {
      returned = control.trim(requested.of(call)) ? 1 : 0;
    } else if (call.kind == CallKind.MALLOPT) {
      MalloptParameter parameter = MalloptParameter.values()[(int) call.argument];
      returned = control.mallopt(parameter, (int) call.sizeBytes) ? 1 : 0;
    }
  }

  /** The checking calloc clears even a fresh mapping. */
  private Filling fillingOf(Call call) {
    if (!call.isUnwritten() || (call.kind == CallKind.CALLOC && setup.guardsBlocks())) {
      return Filling.WHOLE;
    }
    return call.kind == CallKind.CALLOC ? Filling.ZEROS : Filling.NONE;
  }

  /** glibc's {@code ptmalloc_init}, which gives one thread the main arena. */
  private void initialise() {
    if (!hasInitialised
        && transport.ask(Address.GLOBALS, new GlobalsActor.Initialise(thread, clock.nowNs()))) {
      arenas.attachToMain();
    }
    hasInitialised = true;
  }

  private void hold(Block block, long bytes, int site, long route) {
    block.requestedBytes = bytes;
    block.owner = thread;
    block.site = site;
    stats.allocated(block.arena, bytes, site, route);
  }

  private void drop(Block block) {
    stats.liveChanged(block.arena, -block.requestedBytes);
    block.clear();
  }
}
