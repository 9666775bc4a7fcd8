package io.arenasim.kernel;

import io.arenasim.engine.ActorPort;
import io.arenasim.engine.Address;
import io.arenasim.engine.LaneActor;
import io.arenasim.engine.Request;
import io.arenasim.engine.Transport;
import io.arenasim.kernel.cores.CoreScheduler;
import io.arenasim.kernel.cores.Grant;
import io.arenasim.kernel.cores.Leaving;
import io.arenasim.kernel.cores.Mode;
import io.arenasim.machine.Machine;

/** The sole owner of the address space and the cores. */
public final class KernelActor extends LaneActor {
  /** What the kernel can be asked. */
  public sealed interface Command<R> extends Request<R> {}

  public record Enter(Trap trap, long atNs) implements Command<KernelPort.Returned> {}

  /** A thread that is queued asks again once woken. */
  public record AcquireCore(int thread, int lastCore, long nowNs) implements Command<Grant> {
    @Override
    public Grant expectedReply() {
      return Grant.of(lastCore);
    }
  }

  /** Who wants this core. This only looks. */
  public record GetRivals(int core) implements Command<Grant.Rivals> {}

  /** See {@link CoreScheduler#tick}. */
  public record Tick(int core, long nowNs) implements Command<Grant> {
    @Override
    public Grant expectedReply() {
      return Grant.of(core);
    }
  }

  /**
   * See {@link CoreScheduler#offer}.
   *
   * @param known the rivals as the thread last heard of them
   */
  public record OfferCore(int core, Mode mode, Grant.Rivals known, long nowNs)
      implements Command<Grant> {
    @Override
    public Grant expectedReply() {
      return Grant.of(core, known);
    }
  }

  /** See {@link CoreScheduler#release}. */
  public record ReleaseCore(int core, Leaving leaving, long nowNs) implements Command<Request.Ack> {
    @Override
    public Request.Ack expectedReply() {
      return Request.Ack.ACK;
    }
  }

  public record GetUsage() implements Command<Kernel.Usage> {}

  /** See {@link Kernel#advanceTo}. */
  public record AdvanceTo(long nowNs) implements Command<Request.Ack> {}

  public record GetResidentBytes(long start, long end) implements Command<Long> {}

  public record GetMappings() implements Command<Mapping[]> {}

  /** See {@link Kernel#drainLog}. */
  public record DrainLog() implements Command<Kernel.Served[]> {}

  public static LaneActor create(ActorPort port, Kernel kernel, Machine machine, int cores) {
    return new KernelActor(port, kernel, new CoreScheduler(cores, machine, port::wake));
  }

  /** The kernel actor as user code sees it. */
  public static KernelPort portVia(Transport transport) {
    return (trap, atNs) -> transport.ask(Address.KERNEL, new Enter(trap, atNs));
  }

  private final Kernel kernel;
  private final CoreScheduler scheduler;

  private KernelActor(ActorPort port, Kernel kernel, CoreScheduler scheduler) {
    super(port);
    this.kernel = kernel;
    this.scheduler = scheduler;
  }

  @Override
  protected Object answer(Request<?> request) {
    if (request instanceof Enter enter) {
      return kernel.enter(enter.trap(), enter.atNs(), scheduler.busyCores() > 1);
    } else if (request instanceof AcquireCore acquire) {
      return scheduler.acquire(acquire.thread(), acquire.nowNs());
    } else if (request instanceof Tick tick) {
      return scheduler.tick(tick.core(), tick.nowNs());
    } else if (request instanceof GetRivals get) {
      return scheduler.rivalsAt(get.core());
    } else if (request instanceof OfferCore offer) {
      return scheduler.offer(offer.core(), offer.mode(), offer.nowNs());
    } else if (request instanceof ReleaseCore release) {
      scheduler.release(release.core(), release.leaving(), release.nowNs());
      return Request.Ack.ACK;
    } else if (request instanceof GetUsage) {
      return kernel.usage();
    } else if (request instanceof AdvanceTo advance) {
      kernel.advanceTo(advance.nowNs());
      return Request.Ack.ACK;
    } else if (request instanceof GetResidentBytes get) {
      return kernel.residentBytes(get.start(), get.end());
    } else if (request instanceof GetMappings) {
      return kernel.mappings().toArray(Mapping[]::new);
    } else if (request instanceof DrainLog) {
      return kernel.drainLog().toArray(Kernel.Served[]::new);
    }
    throw unexpected(request);
  }
}
