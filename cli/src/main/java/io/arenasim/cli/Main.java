package io.arenasim.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.cli.output.StandardOutput;
import io.arenasim.cli.output.StatusLine;
import io.arenasim.cli.output.Terminal;
import io.arenasim.experiments.failure.Failures;
import io.arenasim.experiments.failure.HeapReserve;
import io.arenasim.experiments.run.LocalSystem;
import io.arenasim.experiments.sweep.JvmShutdown;
import io.arenasim.io.BadInputException;
import io.arenasim.io.Names;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code arenasim} command: finds the subcommand, and turns failures into one line. */
@Command(
    name = "arenasim",
    description = "Simulates glibc's malloc: every address, arena and lock wait.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT)
public final class Main {
  public static final int FAILED = 1;
  public static final int BAD_INPUT = 2;

  /** Command {@code name} is class {@code NameCommand}, loaded only when it is needed. */
  private static final List<String> COMMANDS =
      List.of(
          "run",
          "replay",
          "workloads",
          "glibcs",
          "diagnose",
          "record",
          "convert",
          "verify",
          "tune",
          "trial",
          "sweep",
          "node",
          "status",
          "report",
          "shell",
          "calibrate");

  private static final List<String> SIMULATING_AT_ONCE = List.of("run", "replay", "shell");

  private static final String SEE_HELP = "; 'arenasim help' lists the commands";

  private Main() {}

  public static void main(String[] args) {
    // Akka takes as long to start as reading the options and the workload does.
    if (args.length > 0 && SIMULATING_AT_ONCE.contains(args[0])) {
      LocalSystem.prepare();
    }
    HeapReserve.take();
    StatusLine statusLine = Terminal.status();
    // The program that is recorded has the terminal to itself.
    if (args.length > 0 && !args[0].equals("record")) {
      statusLine.show("working");
    }
    StandardOutput out = new StandardOutput(new FileOutputStream(FileDescriptor.out));
    PrintWriter err = writerOn(statusLine.forMessages(System.err));
    Thread.setDefaultUncaughtExceptionHandler((thread, thrown) -> onFailure(thrown, err));
    int status = execute(writerOn(statusLine.forResults(out)), err, args);
    out.loss().ifPresent(cause -> err.println("arenasim: cannot write the output: " + cause));
    System.exit(status == 0 && out.loss().isPresent() ? FAILED : status);
  }

  /** Runs one command line and returns its exit status. */
  static int execute(PrintWriter out, PrintWriter err, String... typed) {
    String[] args = withOptionsForWords(typed);
    boolean isNamed = args.length > 0 && COMMANDS.contains(args[0]);
    CommandLine line = commandLine(isNamed ? List.of(args[0]) : COMMANDS).setOut(out).setErr(err);
    try {
      if (args.length == 0) {
        line.usage(err);
        return BAD_INPUT;
      }
      if (!isNamed && !args[0].startsWith("-")) {
        String complaint = firstLine(Names.unknown("command", args[0], COMMANDS));
        err.println("arenasim: " + complaint + (complaint.endsWith("?") ? "" : SEE_HELP));
        return BAD_INPUT;
      }
      return line.execute(args);
    } catch (RuntimeException | Error e) {
      return onFailure(e, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** People also type {@code help}, {@code help COMMAND} and {@code version} as commands. */
  private static String[] withOptionsForWords(String[] args) {
    if (args.length == 0 || !List.of("help", "version").contains(args[0])) {
      return args;
    }
    String option = "--" + args[0];
    boolean namesCommand = args.length > 1 && !args[1].equals("help");
    return namesCommand ? new String[] {args[1], option} : new String[] {option};
  }

  /** The parser for every command. */
  static CommandLine commandLine() {
    return commandLine(COMMANDS);
  }

  private static CommandLine commandLine(List<String> commands) {
    CommandLine line = new CommandLine(new Main());
    for (String name : commands) {
      String type = Character.toUpperCase(name.charAt(0)) + name.substring(1) + "Command";
      line.addSubcommand(
          name, Class.forName(Main.class.getModule(), "io.arenasim.cli.commands." + type));
    }
    return line.setExpandAtFiles(false)
        .setParameterExceptionHandler((e, args) -> onBadArguments(e))
        .setExecutionExceptionHandler((e, command, parsed) -> onFailure(e, command.getErr()));
  }

  private static int onBadArguments(ParameterException e) {
    String hint = "see '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'";
    if (e instanceof UnmatchedArgumentException unmatched
        && !unmatched.getSuggestions().isEmpty()) {
      hint = "did you mean " + unmatched.getSuggestions().get(0) + "?";
    }
    e.getCommandLine().getErr().println("arenasim: " + firstLine(e) + "; " + hint);
    return BAD_INPUT;
  }

  private static int onFailure(Throwable thrown, PrintWriter err) {
    HeapReserve.release();
    RuntimeException explained = Failures.explain(thrown);
    // After a signal, whatever fails does so because its files and threads are being removed.
    if (!JvmShutdown.hasBegun()) {
      err.println("arenasim: " + explained.getMessage());
    }
    return explained instanceof BadInputException ? BAD_INPUT : FAILED;
  }

  private static String firstLine(Exception e) {
    return String.valueOf(e.getMessage()).lines().findFirst().orElse("");
  }

  private static PrintWriter writerOn(OutputStream stream) {
    return new PrintWriter(stream, true, UTF_8);
  }

  /** The version in the jar's manifest. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"arenasim " + Objects.requireNonNullElse(version, "(unpackaged)")};
    }
  }
}
