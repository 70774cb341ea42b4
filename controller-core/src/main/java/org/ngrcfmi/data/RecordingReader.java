package org.ngrcfmi.data;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns CSV files into evenly sampled runs.
 *
 * @param inputs the parameters and known inputs; the first is the one that plans move
 * @param signals the measured signals; if empty, every other column that can be one
 * @param time the time column; if null, the one named "time" or the like
 * @param step seconds between samples; if null, that of the most coarsely sampled file
 */
public record RecordingReader(
    List<String> inputs, List<String> signals, @Nullable String time, @Nullable Double step) {

  /** A file, and the constant values of inputs for which it has no column. */
  public record Source(Path file, Map<String, Double> values) {
    public Source {
      values = Map.copyOf(values);
    }

    public static Source of(Path file) {
      return new Source(file, Map.of());
    }
  }

  /** An unbroken part of a file, and the time of its first sample in seconds. */
  public record Piece(Path file, double start, Run run) {}

  public RecordingReader {
    inputs = List.copyOf(inputs);
    signals = List.copyOf(signals);
    List<String> seen = new ArrayList<>();
    for (List<String> names : List.of(inputs, signals)) {
      for (String name : names) {
        if (seen.contains(name)) {
          throw new InvalidInputException("'" + name + "' is named twice among inputs and signals");
        }
        seen.add(name);
      }
    }
    if (step != null && !(step > 0 && Double.isFinite(step))) {
      throw new InvalidInputException("the step must be positive, not " + step);
    }
  }

  /** A reader that finds the signals, the time column and the step by itself. */
  public static RecordingReader of(String... inputs) {
    return new RecordingReader(List.of(inputs), List.of(), null, null);
  }

  /** Reads the files, and tells {@code notices} of all that was resampled, split or left out. */
  public Recordings read(List<Source> sources, Consumer<String> notices) throws IOException {
    List<RawRecording> files = load(sources);
    List<String> chosen = new SignalChoice(files, inputs, notices).choose(signals);
    List<Timeline> timelines = timelines(files, chosen, notices);
    double common = commonStep(timelines);
    var recordings =
        new Recordings(
            chosen, inputs, common, pieces(timelines, common).stream().map(Piece::run).toList());
    requireSeveralValues(recordings);
    return recordings;
  }

  /** Reads just the named signals, which like the inputs need not vary, as to check a twin. */
  public List<Piece> readPieces(List<Source> sources, Consumer<String> notices) throws IOException {
    List<Timeline> timelines = timelines(load(sources), signals, notices);
    return pieces(timelines, commonStep(timelines));
  }

  private List<RawRecording> load(List<Source> sources) throws IOException {
    if (sources.isEmpty()) {
      throw new InvalidInputException("there are no recordings to read");
    }
    List<RawRecording> files = new ArrayList<>();
    for (Source source : sources) {
      files.add(load(source));
    }
    return files;
  }

  private static List<Timeline> timelines(
      List<RawRecording> files, List<String> names, Consumer<String> notices) {
    return files.stream().map(file -> new Timeline(file, names, notices)).toList();
  }

  private double commonStep(List<Timeline> timelines) {
    return step != null ? step : timelines.stream().mapToDouble(Timeline::step).max().orElseThrow();
  }

  private static List<Piece> pieces(List<Timeline> timelines, double step) {
    List<Piece> pieces =
        timelines.stream().flatMap(timeline -> timeline.pieces(step).stream()).toList();
    if (pieces.isEmpty()) {
      throw new InvalidInputException(
          "too few rows: no file has %s usable samples in a row".formatted(Timeline.MIN_SAMPLES));
    }
    return pieces;
  }

  private RawRecording load(Source source) throws IOException {
    CsvTable table = CsvTable.read(source.file());
    int timeColumn = time == null ? table.timeColumn() : table.column(time);
    var recording = new RawRecording(table, timeColumn);
    List<Integer> taken = new ArrayList<>(List.of(timeColumn));
    for (String input : inputs) {
      OptionalInt column = table.find(input);
      Double given = source.values().get(input);
      if (column.isPresent()) {
        recording.addInput(input, table.numbers(column.getAsInt()), given);
        taken.add(column.getAsInt());
      } else if (given != null) {
        recording.addInput(given);
      } else {
        throw new InvalidInputException(
            "%s: %s If the file has no such column, give its value as %s=VALUE"
                .formatted(
                    source.file(), Names.unknown("column", input, table.names()), source.file()));
      }
    }
    signals.forEach(name -> recording.addSignal(name, table.numbers(table.column(name))));
    for (int column = 0; signals.isEmpty() && column < table.names().size(); column++) {
      String name = table.names().get(column);
      if (!name.isEmpty() && table.column(name) == column && !taken.contains(column)) {
        recording.addSignal(name, table.isNumeric(column) ? table.numbers(column) : null);
      }
    }
    return recording;
  }

  private static void requireSeveralValues(Recordings data) {
    List<Spread> spreads = Spread.ofColumns(data.runs().stream().map(Run::inputs).toList());
    for (int i = 0; i < spreads.size(); i++) {
      if (spreads.get(i).width() == 0) {
        throw new InvalidInputException(
            "'%s' has the single value %s in all recordings, so its effect cannot be learned; %s"
                .formatted(
                    data.inputs().get(i),
                    Numbers.plain(spreads.get(i).min()),
                    "record runs at two or more values"));
      }
    }
  }
}
