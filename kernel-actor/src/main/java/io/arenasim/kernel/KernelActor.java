package io.arenasim.kernel;

import io.arenasim.engine.Address;
import io.arenasim.engine.Lane;
import io.arenasim.engine.LaneActor;
import io.arenasim.engine.Machine;
import io.arenasim.engine.Post;
import io.arenasim.engine.Request;

/** The sole owner of the address space and the cores. */
public final class KernelActor extends LaneActor {
  /** What the kernel can be asked. */
  public sealed interface Command<R> extends Request<R> {}

  public record Enter(Trap trap, long atNs) implements Command<KernelPort.Returned> {}

  /** Replies with a core or {@link Scheduler#NO_CORE}; a queued thread asks again once woken. */
  public record AcquireCore(int thread, int lastCore) implements Command<Integer> {}

  /** Replies as {@link AcquireCore} does. */
  public record RenewCore(int thread, int core, long nowNs) implements Command<Integer> {}

  public record ReleaseCore(int core, long nowNs) implements Command<Request.Ack> {}

  public record GetUsage() implements Command<Kernel.Usage> {}

  public record GetMappings() implements Command<Mapping[]> {}

  /** See {@link Kernel#drainLog}. */
  public record DrainLog() implements Command<Kernel.Served[]> {}

  public static LaneActor create(Lane lane, Kernel kernel, Machine machine, int cores) {
    return new KernelActor(lane, kernel, new Scheduler(cores, machine, lane.agenda()::wake));
  }

  /** The kernel actor as user code sees it. */
  public static KernelPort portVia(Post post) {
    return (trap, atNs) -> post.ask(Address.KERNEL, new Enter(trap, atNs));
  }

  private final Kernel kernel;
  private final Scheduler scheduler;

  private KernelActor(Lane lane, Kernel kernel, Scheduler scheduler) {
    super(lane);
    this.kernel = kernel;
    this.scheduler = scheduler;
  }

  @Override
  protected Object answer(Request<?> request) {
    if (request instanceof Enter enter) {
      return kernel.enter(enter.trap(), enter.atNs());
    } else if (request instanceof AcquireCore acquire) {
      return scheduler.acquire(acquire.thread(), acquire.lastCore());
    } else if (request instanceof RenewCore renew) {
      return scheduler.renew(renew.thread(), renew.core(), renew.nowNs());
    } else if (request instanceof ReleaseCore release) {
      scheduler.release(release.core(), release.nowNs());
      return Request.Ack.ACK;
    } else if (request instanceof GetUsage) {
      return kernel.usage();
    } else if (request instanceof GetMappings) {
      return kernel.mappings().toArray(Mapping[]::new);
    } else if (request instanceof DrainLog) {
      return kernel.drainLog().toArray(Kernel.Served[]::new);
    }
    throw unexpected(request);
  }
}
