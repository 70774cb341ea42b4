package org.ngrcfmi.data;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns files of CSV, .xlsx or .mat into evenly sampled runs.
 *
 * @param inputs the parameters and known inputs; the first is the one that plans move
 * @param signals the measured signals; if empty, every other column that can be one
 * @param time the time column; if null, the one named "time" or the like
 * @param step seconds between samples; if null, that of the most coarsely sampled file
 * @param hints what else is known of the times; {@code time} and {@code step} serve where it has no
 *     column or step
 */
public record RecordingReader(
    List<String> inputs,
    List<String> signals,
    @Nullable String time,
    @Nullable Double step,
    TimeHints hints) {
  /** The most values that are searched for signals in one file. */
  private static final long MAX_VALUES = 25_000_000;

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

  public RecordingReader(
      List<String> inputs, List<String> signals, @Nullable String time, @Nullable Double step) {
    this(inputs, signals, time, step, TimeHints.NONE);
  }

  /** A reader that finds the signals, the time column and the step by itself. */
  public static RecordingReader of(String... inputs) {
    return new RecordingReader(List.of(inputs), List.of(), null, null);
  }

  /** Reads the files, and tells {@code notices} of all that was resampled, split or left out. */
  public Recordings read(List<Source> sources, Consumer<String> notices) throws IOException {
    List<RawRecording> files = load(sources, notices);
    List<String> chosen = new SignalChoice(files, inputs, notices).choose(signals);
    List<Timeline> timelines = timelines(files, chosen, notices);
    double common = commonStep(timelines);
    List<Run> runs = pieces(timelines, common).stream().map(Piece::run).toList();
    var recordings =
        new Recordings(
            chosen,
            inputs,
            common,
            files.size() == 1 ? StepFromRest.completed(files.get(0), runs, notices) : runs);
    requireSeveralValues(recordings);
    return recordings;
  }

  /** Reads just the named signals, which like the inputs need not vary, as to check a twin. */
  public List<Piece> readPieces(List<Source> sources, Consumer<String> notices) throws IOException {
    List<Timeline> timelines = timelines(load(sources, notices), signals, notices);
    return pieces(timelines, commonStep(timelines));
  }

  private List<RawRecording> load(List<Source> sources, Consumer<String> notices)
      throws IOException {
    if (sources.isEmpty()) {
      throw new InvalidInputException("there are no recordings to read");
    }
    List<RawRecording> files = new ArrayList<>();
    for (Source source : sources) {
      CsvTable table = CsvTable.read(source.file(), hints.sheet());
      Optional<RawRecording> file =
          table.rows() < Timeline.MIN_SAMPLES && sources.size() > 1
              ? Optional.empty()
              : Optional.of(load(source, table, notices));
      if (file.isEmpty() || file.get().isShort()) {
        leaveOut(source.file(), sources.size(), notices);
      } else {
        files.add(file.get());
      }
    }
    if (files.isEmpty()) {
      throw noRuns();
    }
    return files;
  }

  private static void leaveOut(Path file, int files, Consumer<String> notices) {
    String cause =
        "%s: too few rows; a run needs at least %s at rising times"
            .formatted(file, Timeline.MIN_SAMPLES);
    if (files == 1) {
      throw new InvalidInputException(cause);
    }
    notices.accept(cause + ", so it is left out");
  }

  private static InvalidInputException noRuns() {
    return new InvalidInputException(
        "too few rows: no file has %s usable samples in a row".formatted(Timeline.MIN_SAMPLES));
  }

  private List<Timeline> timelines(
      List<RawRecording> files, List<String> names, Consumer<String> notices) {
    List<Timeline> timelines = new ArrayList<>();
    for (RawRecording file : files) {
      RawRecording chosen = file.select(names);
      chosen.clean(notices);
      RawRecording aligned = Alignment.of(chosen, step, notices);
      if (aligned.isShort()) {
        leaveOut(file.file, files.size(), notices);
      } else {
        timelines.add(new Timeline(aligned, notices));
      }
    }
    if (timelines.isEmpty()) {
      throw noRuns();
    }
    return timelines;
  }

  private double commonStep(List<Timeline> timelines) {
    return step != null ? step : timelines.stream().mapToDouble(Timeline::step).max().orElseThrow();
  }

  private static List<Piece> pieces(List<Timeline> timelines, double step) {
    List<Piece> pieces =
        timelines.stream().flatMap(timeline -> timeline.pieces(step).stream()).toList();
    if (pieces.isEmpty()) {
      throw noRuns();
    }
    return pieces;
  }

  private RawRecording load(Source source, CsvTable written, Consumer<String> notices) {
    var known =
        new TimeHints(
            hints.column() != null ? hints.column() : time,
            hints.unit(),
            hints.dateOrder(),
            hints.step() != null ? hints.step() : step);
    List<String> wanted = Stream.concat(inputs.stream(), signals.stream()).toList();
    TimedTable timed = TimedTable.of(written, known, wanted, notices);
    CsvTable table = timed.table();
    var recording = new RawRecording(timed);
    List<Integer> taken = new ArrayList<>();
    for (String input : inputs) {
      OptionalInt column = table.find(input);
      Double given = source.values().get(input);
      if (column.isPresent()) {
        recording.addInput(Readings.of(table, column.getAsInt(), notices), given);
        taken.add(column.getAsInt());
      } else if (given != null) {
        recording.addInput(input, given);
      } else {
        throw new InvalidInputException(
            "%s: %s If the file has no such column, give its value as %s=VALUE"
                .formatted(
                    source.file(), Names.unknown("column", input, table.names()), source.file()));
      }
    }
    signals.forEach(
        name -> recording.addSignal(name, Readings.of(table, table.column(name), notices)));
    if (signals.isEmpty()) {
      addCandidates(timed, taken, recording, notices);
    }
    return recording;
  }

  private static void addCandidates(
      TimedTable timed, List<Integer> taken, RawRecording recording, Consumer<String> notices) {
    CsvTable table = timed.table();
    List<String> names = table.names();
    int[] columns =
        IntStream.range(0, names.size())
            .filter(
                column ->
                    !timed.isTime(column) && !taken.contains(column) && !table.isParameter(column))
            .toArray();
    if (columns.length > Sheet.MAX_COLUMNS || (long) columns.length * table.rows() > MAX_VALUES) {
      throw new InvalidInputException(
          "%s: %s columns of %s rows are too many to choose from; name the signals with --signals"
              .formatted(table.file(), columns.length, table.rows()));
    }
    for (int column : columns) {
      String name = names.get(column);
      if (!name.isEmpty() && table.column(name) == column) {
        recording.addSignal(
            name, Readings.canRead(table, column) ? Readings.of(table, column, notices) : null);
      }
    }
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
                    "record runs at two or more values, or keep a row from before the step"));
      }
    }
  }
}
