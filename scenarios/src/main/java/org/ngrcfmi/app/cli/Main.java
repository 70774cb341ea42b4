package org.ngrcfmi.app.cli;

import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.ScopeType;

/** The {@code ngrc} program. */
@Command(
    name = "ngrc",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    usageHelpWidth = 100,
    sortOptions = false,
    description = "Learns a twin of a plant, and exports a controller for it as an FMU.",
    footer = {
      "",
      "Examples:",
      "  ngrc run power-system --serve",
      "  ngrc init Plant.fmu",
      "  ngrc help run",
      "",
      "Exit status: 0 done; 1 the goal was not met or the plant failed; 2 bad input or usage."
    },
    subcommands = {
      // Running
      RunCommand.class,
      TuneCommand.class,
      VerifyCommand.class,
      StudyCommand.class,
      InitCommand.class,
      RecordCommand.class,
      TrainCommand.class,
      PlanCommand.class,
      ExportCommand.class,
      // Models
      InspectCommand.class,
      SimulateCommand.class,
      // Twins
      ValidateCommand.class,
      PredictCommand.class,
      ScanCommand.class,
      // Viewing
      ServeCommand.class,
      SchemaCommand.class,
      CompletionCommand.class,
      HelpCommand.class
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    Charset charset = consoleCharset();
    System.exit(
        execute(
            new PrintWriter(System.out, true, charset),
            new PrintWriter(System.err, true, charset),
            args));
  }

  /** Runs one command and returns its exit status. */
  public static int execute(PrintWriter out, PrintWriter err, String... args) {
    int status =
        new CommandLine(new Main())
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler(Failures::usage)
            .setExecutionExceptionHandler(Failures::execution)
            .setExecutionStrategy(Failures::guarded)
            .execute(args);
    out.flush();
    err.flush();
    return status;
  }

  /** The platform's encoding, but UTF-8 where none is set, so that names do not turn into "?". */
  private static Charset consoleCharset() {
    Charset platform = Charset.forName(System.getProperty("native.encoding", "UTF-8"));
    return platform.name().equals("US-ASCII") ? StandardCharsets.UTF_8 : platform;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"ngrc " + Objects.requireNonNullElse(version, "(not packaged)")};
    }
  }
}
