package org.ngrcfmi.track.trial;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.VersionedJson;

/**
 * Internal: all that design has recorded of a plant, and the content of a run's {@code data.json}.
 *
 * @param delay seconds before the plant answers
 * @param start each signal before the first step
 * @param held for each run, its first rows in which a controller held the plant; 0 in open loop
 * @param rounds how often the twin was learned again in closed loop
 */
public record Exploration(
    Recordings data, List<Integer> held, double delay, List<Double> start, int rounds) {
  public static final VersionedJson<Exploration> FORMAT =
      new VersionedJson<>("ngrc-exploration", 1, Exploration.class);

  public Exploration {
    if (held.size() != data.runs().size() || start.size() != data.signals().size()) {
      throw new InvalidInputException("its tables do not fit together");
    }
  }

  /** The runs of a problem's plant in open loop. */
  public static Exploration of(
      TrackingProblem problem, double step, List<Run> runs, double delay, List<Double> start) {
    var data = new Recordings(problem.signals(), problem.inputNames(), step, runs);
    return new Exploration(data, Collections.nCopies(runs.size(), 0), delay, start, 0);
  }

  /** With a further run, whose first {@code rows} a controller held. */
  public Exploration with(Run run, int rows) {
    List<Run> runs = Stream.concat(data.runs().stream(), Stream.of(run)).toList();
    return new Exploration(
        new Recordings(data.signals(), data.inputs(), data.step(), runs),
        Stream.concat(held.stream(), Stream.of(rows)).toList(),
        delay,
        start,
        rounds);
  }

  public Exploration afterRound() {
    return new Exploration(data, held, delay, start, rounds + 1);
  }

  public List<Run> openLoop() {
    return IntStream.range(0, held.size())
        .filter(i -> held.get(i) == 0)
        .mapToObj(data.runs()::get)
        .toList();
  }

  /** The parts of runs in which a controller held the plant. */
  public List<Run> closedLoop() {
    return IntStream.range(0, held.size())
        .filter(i -> held.get(i) > 0)
        .mapToObj(i -> data.runs().get(i).slice(0, held.get(i)))
        .toList();
  }

  public int samples() {
    return data.runs().stream().mapToInt(Run::samples).sum();
  }
}
