package org.ngrcfmi.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.ngrcfmi.app.simulate.Inspection;
import org.ngrcfmi.data.Scratch;
import org.ngrcfmi.fmi.Fmu;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "inspect",
    description = "Lists an FMU's variables, capabilities and platforms, without running its code.",
    footer = {"", "Example:", "  ngrc inspect Plant.fmu"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class InspectCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "FMU", description = "An FMU, its unpacked folder, or Modelica source.")
  Path file;

  @Option(names = "--json", description = "Writes JSON instead of a table.")
  boolean json;

  @Mixin ModelOption model;

  @Override
  public Integer call() throws IOException {
    try (Scratch scratch = Scratch.create();
        Fmu fmu = Fmu.open(model.compiled(file, scratch, spec.commandLine().getErr()))) {
      PrintWriter out = spec.commandLine().getOut();
      out.print(json ? Inspection.json(fmu) : Inspection.text(fmu));
      out.flush();
      return 0;
    }
  }
}
