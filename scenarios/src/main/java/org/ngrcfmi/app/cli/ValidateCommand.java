package org.ngrcfmi.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.predict.ValidationReport;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.RecordingReader;
import org.ngrcfmi.data.RecordingReader.Piece;
import org.ngrcfmi.data.RecordingReader.Source;
import org.ngrcfmi.simulation.Simulator;
import org.ngrcfmi.simulation.Validation;
import org.ngrcfmi.twin.StoredTwin;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "validate",
    description = "Runs a twin freely under the inputs of other recordings, beside a linear model.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Fit is 100%% for no error, and 0%% for an error as large as the signal's deviation.",
      "If the twin diverges, the exit status is 1.",
      "",
      "Examples:",
      "  ngrc validate twin.json test.csv",
      "  ngrc validate twin.json runs --warm-up 50 --output-file predicted.csv --json"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ValidateCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(index = "0", paramLabel = "TWIN", description = "A twin.json from train or run.")
  Path twinFile;

  @Parameters(
      index = "1..*",
      paramLabel = "RUN",
      arity = "1..*",
      description = "Recordings, as for train.")
  List<String> runs;

  @Option(
      names = "--warm-up",
      paramLabel = "N",
      description = "The rows of each run that the twin may see. Default: as many as it can use.")
  @Nullable Integer warmUp;

  @Mixin TimeOptions time = new TimeOptions();

  @Option(
      names = "--step",
      paramLabel = "SECONDS",
      description = "Between the rows of a file that has no time column. Default: the twin's.")
  @Nullable Double step;

  @Option(
      names = "--output-file",
      paramLabel = "CSV",
      description = "Takes the twin's predictions.")
  @Nullable Path predictions;

  @Option(
      names = "--plot",
      paramLabel = "SVG",
      description =
          "Takes the runs and their residuals. Default: the output file's name with .svg, or validation.svg.")
  @Nullable Path plot;

  @Option(names = "--json", description = "Prints the figures as JSON.")
  boolean json;

  @Option(names = "--force", description = "Replaces existing files.")
  boolean force;

  @Override
  public Integer call() throws IOException {
    StoredTwin stored = StoredTwin.read(twinFile);
    Simulator twin = Simulator.of(stored);
    PrintWriter err = spec.commandLine().getErr();
    Consumer<String> notes = note -> err.println("note: " + note);
    List<Source> sources = RunArguments.sources(runs, twin.inputs(), notes);
    List<Path> inputs =
        Stream.concat(Stream.of(twinFile), sources.stream().map(Source::file)).toList();
    var output = new CsvOutput(predictions, force);
    output.check(inputs.toArray(Path[]::new));
    if (plot != null) {
      if (predictions != null
          && plot.toAbsolutePath().normalize().equals(predictions.toAbsolutePath().normalize())) {
        throw new InvalidInputException("--plot and --output-file name the same file");
      }
      new CsvOutput(plot, force).check(inputs.toArray(Path[]::new));
    }
    int rows = warmUp != null ? warmUp : Validation.usefulWarmUp(stored);
    List<Piece> all =
        new RecordingReader(twin.inputs(), twin.signals(), null, twin.step(), time.hints(step))
            .readPieces(sources, notes);
    List<Piece> pieces = all.stream().filter(piece -> piece.run().samples() > rows).toList();
    if (pieces.isEmpty()) {
      throw new InvalidInputException(
          "no run is longer than the warm-up of %s rows; lower --warm-up".formatted(rows));
    }
    if (pieces.size() < all.size()) {
      notes.accept(
          "%s runs are no longer than the warm-up, and are left out"
              .formatted(all.size() - pieces.size()));
    }
    var result =
        new ValidationReport(
            twin, pieces, Validation.of(stored, pieces.stream().map(Piece::run).toList(), rows));
    PrintWriter out = spec.commandLine().getOut();
    out.print(json ? result.json() : result.table());
    if (predictions != null) {
      output.write(out, result::writePredictions);
    }
    Path picture = plot != null ? plot : usualPlot();
    if (plot == null
        && Files.exists(picture)
        && (!force || picture.equals(predictions) || !Files.isRegularFile(picture))) {
      notes.accept(picture + " exists and was left; name another with --plot, or give --force");
    } else {
      new CsvOutput(picture, true).write(out, stream -> stream.write(result.svg().getBytes(UTF_8)));
      err.println("Wrote the plot " + picture);
    }
    return result.validation().entries().get(0).diverged() ? Failures.NOT_MET : 0;
  }

  private Path usualPlot() {
    if (predictions == null || !Files.isRegularFile(predictions)) {
      return Path.of("validation.svg");
    }
    return predictions.resolveSibling(
        String.valueOf(predictions.getFileName()).replaceFirst("(?i)\\.csv$", "") + ".svg");
  }
}
