package org.ngrcfmi.track.trial;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.ngrcfmi.control.TrackingProblem;

/** Draws the holds of one trial: its set points, offsets, disturbances and loads. */
@SuppressWarnings("deprecation")
record HoldSchedule(Campaign campaign, TrackingProblem problem, Random random) {
  /** Under noise and delay, a trial's set points go this share of the way to new ones. */
  private static final double NOISY_STEP = 0.3;

  /** A slow load ramps for at most this many samples, and so may not reach its end. */
  private static final int LONGEST_RAMP = 5000;

  /** How many samples a hold takes; see {@link Trial.Hold}. */
  record Length(int shortest, int longest, int window) {
    Trial.Hold of(List<Double> setPoints, List<Double> offsets, List<Double> disturbances) {
      return new Trial.Hold(
          List.copyOf(setPoints), offsets, disturbances, shortest, longest, window);
    }
  }

  HoldSchedule(Campaign campaign, Random random) {
    this(campaign, campaign.problem(), random);
  }

  /**
   * A hold of each length. The third keeps the second's set points, and brings offsets and new
   * disturbances. If there are loads, two further holds follow it, in which they ramp to an end of
   * their ranges and then into the other half. A recorded load is replayed in one such hold. A
   * course of about so many samples, or for 0 the whole duty, comes before the last.
   */
  List<Trial.Hold> holds(int number, double offset, List<Length> lengths, int course) {
    List<Trial.Hold> holds = new ArrayList<>();
    List<Double> setPoints = List.of();
    List<Double> offsets = offsets(0);
    List<Double> disturbances = campaign.disturbancesAtRest();
    int extreme = number % Math.max(1, problem.track().size());
    int end = random.nextInt(2);
    var courses = new Courses(problem, campaign.conditions().step(), random);
    if (problem.bandsAlone()) {
      return new ArrayList<>(
          List.of(
              courses.hold(
                  lengths.get(0).of(setPoints, offsets(course == 0 ? 0 : offset), disturbances),
                  course)));
    }
    for (int index = 0; index < lengths.size(); index++) {
      if (index == lengths.size() - 1 && Courses.areWanted(problem)) {
        holds.add(courses.hold(holds.get(holds.size() - 1), course));
        disturbances = holds.get(holds.size() - 1).disturbances();
      }
      if (index == Campaign.JUMP_HOLD) {
        offsets = offsets(offset);
        disturbances = jumped(true);
      } else {
        setPoints =
            new ArrayList<>(problem.track().stream().map(r -> r.at(random.nextDouble())).toList());
        if (index % 2 == 1 && random.nextInt(3) > 0) {
          setPoints.set(extreme, problem.track().get(extreme).at(index == 1 ? end : 1 - end));
        }
      }
      holds.add(lengths.get(index).of(setPoints, offsets, disturbances));
      if (index == Campaign.JUMP_HOLD && !problem.loads().isEmpty()) {
        int[] ends = random.ints(problem.loads().size(), 0, 2).toArray();
        Trial.Hold out = ramp(holds.get(index), lengths.get(index), j -> ends[j]);
        Trial.Hold back =
            ramp(out, lengths.get(index), j -> Math.abs(1 - ends[j] - random.nextDouble() / 2));
        holds.addAll(List.of(out, back));
        disturbances = back.disturbances();
      } else if (index == Campaign.JUMP_HOLD && !campaign.pace().loadErrors().isEmpty()) {
        holds.add(loaded(holds.get(index), disturbances, lengths.get(index), LoadProbe.REPLAY));
      }
    }
    return holds;
  }

  private Trial.Hold ramp(Trial.Hold before, Length length, IntToDoubleFunction share) {
    List<Double> slews = Pace.slews(problem, campaign.conditions().step());
    List<Double> values = new ArrayList<>(before.disturbances());
    int samples = 0;
    for (int j = 0; j < slews.size(); j++) {
      int at = problem.disturbances().size() + j;
      double way = problem.loads().get(j).range().at(share.applyAsDouble(j)) - values.get(at);
      double taken = Math.min(LONGEST_RAMP, Math.abs(way) / slews.get(j));
      values.set(at, values.get(at) + Math.copySign(taken * slews.get(j), way));
      samples = Math.max(samples, (int) Math.ceil(taken));
    }
    return loaded(before, values, length, samples);
  }

  /** A hold in which loads move for so many samples, and the loop then settles. */
  private Trial.Hold loaded(Trial.Hold before, List<Double> values, Length length, int samples) {
    List<Double> slews = Pace.slews(problem, campaign.conditions().step());
    List<Double> errors = campaign.pace().loadErrors();
    return new Trial.Hold(
        before.setPoints(),
        before.loads(),
        List.copyOf(values),
        samples + length.shortest,
        samples + length.longest,
        length.window,
        Upset.NONE,
        new Trial.Ramp(
            slews, errors.isEmpty() ? Collections.nCopies(problem.track().size(), 0.0) : errors),
        false,
        Map.of(),
        null);
  }

  Trial.Hold upset(Trial.Hold before, Upset upset, Length length) {
    List<Double> setPoints = new ArrayList<>(before.setPoints());
    for (int i = 0; upset == Upset.NOISE_AND_DELAY && i < setPoints.size(); i++) {
      setPoints.set(
          i,
          setPoints.get(i)
              + NOISY_STEP * (problem.track().get(i).at(random.nextDouble()) - setPoints.get(i)));
    }
    return length.of(setPoints, before.loads(), before.disturbances()).with(upset);
  }

  /** For each command, plus or minus a share of its range. One with levels has no offset. */
  List<Double> offsets(double share) {
    return problem.actuators().stream()
        .map(
            a ->
                (random.nextBoolean() ? share : -share)
                        * (problem.operation().levelsOf(a.name()).isPresent()
                            ? 0
                            : a.max() - a.min())
                    + 0.0)
        .toList();
  }

  /** New values of the disturbances, and if asked of the loads that can jump. */
  List<Double> jumped(boolean withLoads) {
    return Stream.concat(
            problem.disturbances().stream()
                .map(d -> d.range().at(random.nextDouble()))
                .toList()
                .stream(),
            problem.loads().stream()
                .map(
                    load ->
                        withLoads && Double.isInfinite(load.rate())
                            ? load.range().at(random.nextDouble())
                            : load.start()))
        .toList();
  }
}
