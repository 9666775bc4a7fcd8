package io.arenasim.cli.commands;

import io.arenasim.cli.diagnose.ProcessDiagnosis;
import io.arenasim.cli.diagnose.ProcessDiagnosisText;
import io.arenasim.cli.output.Terminal;
import io.arenasim.experiments.json.JsonText;
import io.arenasim.host.diagnose.Evidence;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "diagnose",
    description = "Tells whether malloc is why a running process is large, with no restart.",
    footer = "%nExample: arenasim diagnose \"$(pidof server)\"")
@SuppressWarnings("NullAway.Init") // Injected by picocli.
final class DiagnoseCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "PID|FILE",
      description = "A process, or its saved smaps, pmap -x or -X, malloc_info or malloc_stats.")
  private List<String> inputs;

  @Option(names = "--json", description = "Prints only the result, as a JSON object.")
  private boolean isJson;

  @Override
  public void run() {
    PrintWriter out = spec.commandLine().getOut();
    Evidence evidence =
        Evidence.gather(inputs, warning -> Terminal.warn(spec.commandLine().getErr(), warning));
    if (isJson) {
      out.print(JsonText.pretty(ProcessDiagnosis.of(evidence)));
    } else {
      ProcessDiagnosisText.print(evidence, out);
    }
  }
}
