package org.ngrcfmi.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.predict.Training;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.RecordingReader;
import org.ngrcfmi.data.RecordingReader.Source;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.learn.Identifier;
import org.ngrcfmi.learn.TwinSettings;
import org.ngrcfmi.twin.StoredTwin;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "train",
    description = "Learns a twin from recordings, and says which settings it chose and why.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Examples:",
      "  ngrc train rig.csv --input u",
      "  ngrc train runs/*.csv --parameter Q1 --out twin.json",
      "  ngrc train low.csv=0.5 middle.csv=0.6 high.csv=0.7 --parameter throttle",
      "  ngrc train runs --parameter load --input speed --signals flow,pressure --order 3"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class TrainCommand implements Callable<Integer> {
  /** A comma, unless it stands in brackets as in x[1,2]. */
  static final String BETWEEN_NAMES = ",(?![^\\[(]*[\\])])";

  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "RUN",
      arity = "1..*",
      description = {
        "A CSV, .xlsx or .mat file, or a folder of them. RUN.csv=VALUE gives the parameter where it has no"
            + " column; further inputs follow as ,NAME=VALUE."
      })
  List<String> runs;

  @Option(
      names = "--parameter",
      paramLabel = "NAME",
      description = "The parameter that scans and plans move. Given again, as --input.")
  List<String> parameters = new ArrayList<>();

  @Option(
      names = "--input",
      paramLabel = "NAME",
      description = "An input that drives the plant, or a further parameter. Repeatable.")
  List<String> inputs = new ArrayList<>();

  @Option(
      names = "--signals",
      paramLabel = "NAME",
      split = BETWEEN_NAMES,
      splitSynopsisLabel = ",",
      description = "The measured signals. Default: every other column that varies.")
  List<String> signals = new ArrayList<>();

  @Option(
      names = "--signal",
      paramLabel = "NAME",
      description = "One more signal, whose name may hold commas. Repeatable.")
  List<String> singleSignals = new ArrayList<>();

  @Mixin TimeOptions time = new TimeOptions();

  @Option(
      names = "--step",
      paramLabel = "SECONDS",
      description =
          "The twin's step, and that of a file with no time column. Default: that of the most coarsely sampled file.")
  @Nullable Double step;

  @Option(names = "--out", paramLabel = "FILE", description = "Default: twin.json.")
  Path out = Path.of("twin.json");

  @Option(names = "--force", description = "Replaces an existing twin.")
  boolean force;

  @ArgGroup(
      validate = false,
      heading = "%nSettings with --parameter, each chosen automatically unless given:%n")
  TwinSettingOptions given = new TwinSettingOptions();

  @Override
  public Integer call() throws IOException {
    TwinSettings settings = given.settings();
    List<String> twinInputs = joined(parameters, inputs);
    if (twinInputs.isEmpty()) {
      throw new InvalidInputException(
          "name what acts on the plant: --input for a column that drives it, or --parameter for one whose regimes are to be scanned");
    }
    if (parameters.isEmpty() && !settings.automatic()) {
      throw new InvalidInputException(
          "the twin's settings need --parameter; with --input alone, everything is chosen from the recordings");
    }
    PrintWriter err = spec.commandLine().getErr();
    Consumer<String> notes = notice -> err.println("note: " + notice);
    List<Source> sources = RunArguments.sources(runs, twinInputs, notes);
    checkOut(sources);
    Recordings logged =
        new RecordingReader(
                twinInputs, joined(signals, singleSignals), null, step, time.hints(step))
            .read(sources, notes);
    Recordings data = parameters.isEmpty() ? Identifier.withoutSetPoints(logged, notes) : logged;
    err.println(summary(data));
    var training =
        new Training(
            data,
            spec.commandLine().getOut()::println,
            warning -> err.println("warning: " + warning));
    StoredTwin twin = parameters.isEmpty() ? training.driven() : training.regimes(settings);
    twin.write(Files.exists(out) ? out.toRealPath() : out);
    err.println("Wrote " + out);
    return 0;
  }

  private void checkOut(List<Source> sources) throws IOException {
    if (!Files.exists(out)) {
      return;
    }
    if (!Files.isRegularFile(out)) {
      throw new InvalidInputException(out + " is not a file; --out takes a name such as twin.json");
    }
    for (Source source : sources) {
      if (Files.isSameFile(out, source.file())) {
        throw new InvalidInputException(out + " is one of the recordings; write to another file");
      }
    }
    if (!force) {
      throw new InvalidInputException(out + " exists; give --force to replace it");
    }
  }

  private static String summary(Recordings data) {
    return "Learning %s under %s from %s samples in %s %s, at a step of %s s"
        .formatted(
            String.join(", ", data.signals()),
            String.join(", ", data.inputs()),
            data.runs().stream().mapToLong(Run::samples).sum(),
            data.runs().size(),
            data.runs().size() == 1 ? "run" : "runs",
            Numbers.plain(data.step()));
  }

  private static List<String> joined(List<String> first, List<String> second) {
    List<String> all = new ArrayList<>(first);
    all.addAll(second);
    return all;
  }
}
