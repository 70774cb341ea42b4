package org.ngrcfmi.track.trial;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Series;

/** Runs a plant on this process's threads. */
@SuppressWarnings("deprecation")
record LocalTestbed(TrackingProblem problem, Plant plant) implements Testbed {
  @Override
  public List<Episode> drive(List<Drive> drives) {
    int columns = Columns.of(problem).openLoop();
    return drives.parallelStream()
        .map(drive -> collect(columns, rows -> drive.run(problem, plant, rows)))
        .toList();
  }

  @Override
  public List<Episode> control(List<TrackingDesign> designs, List<Trial> trials) {

    List<Controller.Source> sources = designs.stream().map(Controller::of).toList();
    return IntStream.range(0, designs.size() * trials.size())
        .parallel()
        .mapToObj(
            i ->
                trials
                    .get(i % trials.size())
                    .episode(problem, plant, sources.get(i / trials.size())))
        .toList();
  }

  static Episode collect(int columns, Function<Consumer<double[]>, Optional<String>> run) {
    var rows = new Series.Builder(columns, 512);
    Optional<String> failure = run.apply(rows::add);
    return new Episode(rows.build(), failure.orElse(null));
  }
}
