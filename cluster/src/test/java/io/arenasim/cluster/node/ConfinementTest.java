package io.arenasim.cluster.node;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import akka.actor.typed.Props;
import io.arenasim.cluster.watch.Activity;
import io.arenasim.cluster.watch.NodeLog;
import io.arenasim.cluster.wire.Message.Assign;
import io.arenasim.cluster.wire.Message.Failed;
import io.arenasim.cluster.wire.Message.Finished;
import io.arenasim.cluster.wire.Message.Order;
import io.arenasim.cluster.wire.Message.ToClient;
import io.arenasim.cluster.wire.Message.ToLane;
import io.arenasim.experiments.run.LocalSystem;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.experiments.sweep.Job;
import io.arenasim.experiments.sweep.JobOutcome;
import io.arenasim.io.FailureException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a job can and cannot make a lane do. Each file that it names would be valid if read. */
class ConfinementTest {
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final String SEED_PROPERTY = "arenasim.test.seed";
  private static final String RUN_CONF =
      Experiment.resolve("churn", Map.of("calls", "100"), warning -> {}).toRunConf();
  private static final List<String> EVENTS = Collections.synchronizedList(new ArrayList<>());

  @TempDir static Path folder;
  private static LocalSystem local;
  private static ActorRef<ToLane> lane;

  @BeforeAll
  static void start() throws IOException {
    Files.writeString(folder.resolve("outside.conf"), "seed = 5\n");
    Files.writeString(folder.resolve("outside.trace"), "0 malloc 1 24\n");
    Files.writeString(folder.resolve("machine.conf"), "format = 1\n");
    System.setProperty(SEED_PROPERTY, "5");
    local = LocalSystem.start();
    WorkFolder work = WorkFolder.open(folder.resolve("work"));
    NodeLog log = new NodeLog(EVENTS::add, false);
    JobExecutor executor =
        new JobExecutor(local.system(), work, new TraceCache(work, log), new Activity(1, log));
    lane = local.system().systemActorOf(WorkerActor.create(executor), "lane", Props.empty());
  }

  @AfterAll
  static void stop() {
    System.clearProperty(SEED_PROPERTY);
    local.close();
  }

  @Test
  void aRepeatedAssignmentIsAnsweredAgainButRunOnce() {
    EVENTS.clear();
    TestProbe<ToClient> client = TestProbe.create(local.system());
    Assign assign = assign(client, RUN_CONF, null);

    lane.tell(assign);
    Finished first = client.expectMessageClass(Finished.class, PATIENCE);
    lane.tell(assign);

    client.expectMessage(PATIENCE, first);
    assertThat(EVENTS).hasSize(2);
    assertThat(EVENTS.get(0)).contains("started a run").endsWith(": a?name");
    assertThat(EVENTS.get(1)).contains("finished a run");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "include \"DIR/outside.conf\"",
        "include file(\"DIR/outside.conf\")",
        "include url(\"file://DIR/outside.conf\")",
        "preset = \"DIR/outside.conf\"",
        "trace = \"DIR/outside.trace\"",
        "machine = \"DIR/machine.conf\"",
        "seed = ${arenasim.test.seed}",
        "seed = ${HOME}"
      })
  void aJobCannotReachOutsideItsText(String line) {
    Failed failed = refusalOf(RUN_CONF + line.replace("DIR", folder.toString()), null);

    assertThat(failed.isBadInput()).as(failed.reason()).isTrue();
    assertThat(failed.reason()).doesNotContain(System.getenv("HOME"));
  }

  @Test
  void aLaneAnswersEvenIfItCannotExplainWhatWentWrong() throws IOException {
    NodeLog broken =
        new NodeLog(
            line -> {
              throw new NoClassDefFoundError("the log's");
            },
            false);
    WorkFolder work = WorkFolder.open(folder.resolve("work"));
    JobExecutor executor =
        new JobExecutor(
            local.system(), work, new TraceCache(work, broken), new Activity(1, broken));
    TestProbe<ToClient> client = TestProbe.create(local.system());

    local
        .system()
        .systemActorOf(WorkerActor.create(executor), "broken", Props.empty())
        .tell(assign(client, RUN_CONF, null));

    assertThat(client.expectMessageClass(Failed.class, PATIENCE).isBadInput()).isFalse();
  }

  @Test
  void anErrorInARunBecomesItsOutcome() {
    Job job = new Job(Experiment.fromRunConf(RUN_CONF, null), null);

    JobOutcome outcome =
        job.execute(
            local.system(),
            0,
            progress -> {
              throw new UnsatisfiedLinkError("no library");
            });

    assertThat(outcome.failure())
        .isInstanceOf(FailureException.class)
        .hasMessageContaining("no library");
  }

  @Test
  void aTracesHashCannotBeAPath() {
    assertThat(refusalOf("format = 1", "../../outside.trace").reason()).contains("is not the hash");
  }

  private static Failed refusalOf(String runConf, String traceHash) {
    TestProbe<ToClient> client = TestProbe.create(local.system());
    lane.tell(assign(client, runConf, traceHash));
    return client.expectMessageClass(Failed.class, PATIENCE);
  }

  private static Assign assign(TestProbe<ToClient> client, String runConf, String traceHash) {
    return new Assign(
        client.ref(), new Order("a\nname", runConf, traceHash, local.system().ignoreRef()), false);
  }
}
