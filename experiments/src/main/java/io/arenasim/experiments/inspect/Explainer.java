package io.arenasim.experiments.inspect;

import io.arenasim.experiments.replay.Replay;
import io.arenasim.experiments.replay.Session;
import io.arenasim.kernel.Kernel;
import io.arenasim.threads.CallResult;
import io.arenasim.traces.Call;
import java.util.List;

/** Explains the calls of a session. It must see each one, straight after it is made. */
public final class Explainer implements Replay.Commentator {
  private final Session session;
  private long faultsSoFar;

  public Explainer(Session session) {
    this.session = session;
    session.inspector().drainTraps();
    faultsSoFar = session.inspector().usage().pageFaults();
  }

  public Explanation explain(Call call, CallResult result) {
    List<Kernel.Served> traps = session.inspector().drainTraps();
    long faults = traps.isEmpty() ? 0 : session.inspector().usage().pageFaults() - faultsSoFar;
    faultsSoFar += faults;
    return new Explanation(call, result, traps, faults, session.setup());
  }

  /** Puts the call before its lines of the listing, and its steps after them, as comments. */
  @Override
  public void comment(Call call, CallResult result, StringBuilder lines) {
    int lastComment = lines.lastIndexOf("\n# ");
    int start = lastComment < 0 ? 0 : lines.indexOf("\n", lastComment + 1) + 1;
    Explanation explanation = explain(call, result);
    lines.insert(start, "# " + explanation.heading() + "\n");
    explanation.steps().forEach(step -> lines.append("#   ").append(step).append('\n'));
  }
}
