package org.ngrcfmi.track;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.testing.OdePlants;
import org.ngrcfmi.track.trial.Controller;
import org.ngrcfmi.track.trial.Drive;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Exploration;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Testbed;
import org.ngrcfmi.track.trial.Trial;

/** What a change makes design do again, as counted by the plant's runs in open loop. */
@Tag("slow")
@SuppressWarnings("deprecation")
class RedesignerTest {
  private static final Plant PLANT =
      OdePlants.of(
          (x, u, p) -> new double[] {p * u[0] - x[0] - 0.1 * x[0] * x[0] * x[0], x[0] - x[1]},
          2,
          0,
          0);
  private static final TrackingProblem PROBLEM =
      TrackingProblem.builder()
          .signals(List.of("x", "z"))
          .actuators(List.of(OdePlants.actuator("u", -1, 1)))
          .track(List.of(new Band("x", -0.5, 0.5)))
          .build();
  private static final TrackingSettings SETTINGS =
      TrackingSettings.DEFAULT.withParameters(OdePlants.PARAMETER).withStep(0.1);
  private static final TrackingProblem WIDER =
      PROBLEM.toBuilder()
          .actuators(List.of(OdePlants.actuator("u", -5, 5)))
          .track(List.of(new Band("x", -2, 2)))
          .build();
  private static TrackingDesigner.Result first;

  private final List<String> notes = new ArrayList<>();
  private int openLoopRows;

  @BeforeAll
  static void design() {
    first = TrackingDesigner.design(Testbed.of(PROBLEM, PLANT), SETTINGS, stage -> {});
  }

  @Test
  void aRateLimitNeedsNoExplorationWithOrWithoutData() {
    var limited =
        PROBLEM.toBuilder().actuators(List.of(new Actuator("u", 0, 0, -1, 1, 0.5))).build();

    assertThat(again(limited, SETTINGS, first.exploration()).design().twin())
        .isEqualTo(first.design().twin());
    assertThat(again(limited, SETTINGS, null).design().twin()).isEqualTo(first.design().twin());
    assertThat(openLoopRows).isLessThanOrEqualTo(2);
    assertThat(notes).hasSize(2).allMatch(note -> note.contains("Explored nothing"));
  }

  @Test
  void aBoundOnASignalThatTheTwinLeftOutIsLearnedFromTheData() {
    assertThat(first.design().twin().signals()).containsExactly("x");

    var result =
        again(PROBLEM.withKeep(List.of(new Band("z", -0.6, 0.6))), SETTINGS, first.exploration());

    assertThat(result.design().twin().signals()).containsExactly("x", "z");
    assertThat(openLoopRows).isEqualTo(1);
  }

  @Test
  void widerRangesAreExploredAndAddToTheData() {
    Exploration data = again(WIDER, SETTINGS, first.exploration()).exploration();

    assertThat(data.data().runs())
        .startsWith(first.exploration().data().runs().toArray(Run[]::new));
    assertThat(openLoopRows).isBetween(1500, 2999);
    assertThat(notes.get(0)).contains("x from -2 to 2 and u from -5 to 5");
  }

  @Test
  void anotherStepOrWiderRangesWithoutDataStartAfresh() {
    assertThat(again(PROBLEM, SETTINGS.withStep(0.2), first.exploration()).design().step())
        .isEqualTo(0.2);
    again(WIDER, SETTINGS, null);

    assertThat(notes.get(0)).contains("afresh", "step has changed");
    assertThat(notes.get(1)).contains("afresh", "holds no data");
  }

  /** Each result must hold its set points. */
  private TrackingDesigner.Result again(
      TrackingProblem problem, TrackingSettings settings, Exploration data) {
    Testbed real = Testbed.of(problem, PLANT);
    var counting =
        new Testbed() {
          @Override
          public TrackingProblem problem() {
            return problem;
          }

          @Override
          public List<Episode> drive(List<Drive> drives) {
            List<Episode> episodes = real.drive(drives);
            episodes.forEach(episode -> openLoopRows += episode.rows().rows());
            return episodes;
          }

          @Override
          public List<Episode> control(List<TrackingDesign> designs, List<Trial> trials) {
            return real.control(designs, trials);
          }
        };
    var earlier =
        new Redesigner.Earlier(
            PROBLEM,
            first.design().twin(),
            first.design().tuning(),
            1,
            first.samples(),
            first.rounds(),
            data);
    TrackingDesigner.Result result =
        new Redesigner(counting, settings, earlier, stage -> {}, notes::add).design();
    for (int number = 0; number < 4; number++) {
      Trial trial = result.campaign().verdict(number);
      Episode episode = trial.episode(problem, PLANT, Controller.of(result.design()));
      assertThat(Grade.of(result.design(), trial, episode).label()).isEqualTo("passed");
    }
    return result;
  }
}
