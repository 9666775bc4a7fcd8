package io.arenasim.threads.malloc;

import io.arenasim.arenas.Operation;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.globals.GlobalsActor;
import io.arenasim.engine.Address;
import io.arenasim.kernel.Trap;
import io.arenasim.traces.Call;
import io.arenasim.workloads.Block;
import java.util.function.Consumer;

/** What happens to a process between its calls, as a trace tells it. */
final class Events {
  private final ThreadContext context;
  private final Consumer<Operation> everyArena;

  Events(ThreadContext context, Consumer<Operation> everyArena) {
    this.context = context;
    this.everyArena = everyArena;
  }

  void perform(Call event, Block block) {
    switch (event.kind) {
      case TOUCH -> touch(block, event.argument, event.sizeBytes);
      case OUTSIDE -> enter(new Trap.Outside(event.sizeBytes));
      case SHARED -> enter(new Trap.Shared(event.sizeBytes, event.argument));
      case FORK -> fork();
      default -> {
        // The rest only tell what the real process did.
      }
    }
  }

  /** The block may be smaller than the trace expects, or NULL, if a limit has refused it memory. */
  private void touch(Block block, long offsetBytes, long bytes) {
    if (bytes != 0 && Sizes.isBelow(offsetBytes, block.requestedBytes)) {
      long roomBytes = block.requestedBytes - offsetBytes;
      context.arenaClient.touch(
          block, offsetBytes, Sizes.isBelow(bytes, roomBytes) ? bytes : roomBytes);
    }
  }

  private void fork() {
    enter(new Trap.Fork());
    context.transport.ask(Address.GLOBALS, new GlobalsActor.Fork(context.arenas.attached()));
    everyArena.accept(new Operation.Fork());
  }

  private void enter(Trap trap) {
    context.arenaClient.system().enter(trap);
  }
}
