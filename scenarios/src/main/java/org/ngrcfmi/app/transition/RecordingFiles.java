package org.ngrcfmi.app.transition;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.app.run.Tables;
import org.ngrcfmi.data.RecordingReader;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.twin.Twin;

/** Training runs and excited runs as CSV files. */
public final class RecordingFiles {
  private static final String EXCITED = "excited/";

  private RecordingFiles() {}

  /** The files that so many runs could be written to, and those that earlier runs left. */
  public static List<String> names(Path folder, int runs) throws IOException {
    var names = new TreeSet<String>();
    for (String prefix : List.of("", EXCITED)) {
      IntStream.range(0, runs).forEach(index -> names.add(prefix + name(index)));
      if (Files.isDirectory(folder.resolve(prefix))) {
        try (Stream<Path> files = Files.list(folder.resolve(prefix))) {
          files
              .map(file -> String.valueOf(file.getFileName()))
              .filter(name -> name.matches("run-\\d{3,4}\\.csv"))
              .forEach(name -> names.add(prefix + name));
        }
      }
    }
    return List.copyOf(names);
  }

  public static void write(Path folder, Recordings data, List<Run> excited, List<String> actuators)
      throws IOException {
    List<String> names = new ArrayList<>(data.signals());
    names.addAll(data.inputs());
    for (int i = 0; i < data.runs().size(); i++) {
      Run run = data.runs().get(i);
      Tables.series(folder.resolve(name(i)), data.step(), names, run.signals(), run.inputs());
    }
    List<String> driven = repeated(data.inputs(), actuators);
    List<String> distinct = driven.stream().distinct().toList();
    List<String> header = Stream.concat(data.signals().stream(), distinct.stream()).toList();
    for (int i = 0; i < excited.size(); i++) {
      Run run = excited.get(i);
      Series inputs = run.inputs().select(driven, distinct);
      Tables.series(folder.resolve(EXCITED + name(i)), data.step(), header, run.signals(), inputs);
    }
  }

  /** Reads runs with a column for each of the twin's signals and inputs, and for each actuator. */
  public static List<Run> readExcited(
      List<Path> files, Twin twin, List<String> actuators, Consumer<String> notices)
      throws IOException {
    List<String> driven = repeated(twin.inputs(), actuators);
    List<String> distinct = driven.stream().distinct().toList();
    return new RecordingReader(distinct, twin.signals(), null, twin.step())
        .read(files.stream().map(RecordingReader.Source::of).toList(), notices).runs().stream()
            .map(run -> new Run(run.signals(), run.inputs().select(distinct, driven)))
            .toList();
  }

  /** An excited run's inputs: an actuator that is one of the twin's inputs stands twice. */
  private static List<String> repeated(List<String> inputs, List<String> actuators) {
    return Stream.concat(inputs.stream(), actuators.stream()).toList();
  }

  private static String name(int index) {
    return String.format(Locale.ROOT, "run-%03d.csv", index + 1);
  }
}
