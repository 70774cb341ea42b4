package org.ngrcfmi.app.cli;

import org.ngrcfmi.app.scenario.ShippedScenarios;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "schema",
    description = "Prints the JSON Schema of scenario files, for editors.",
    footer = {"", "Example:", "  ngrc schema > scenario.schema.json"})
@SuppressWarnings("NullAway.Init") // picocli sets the field.
final class SchemaCommand implements Runnable {
  @Spec CommandSpec spec;

  @Override
  public void run() {
    spec.commandLine().getOut().print(ShippedScenarios.schema());
  }
}
