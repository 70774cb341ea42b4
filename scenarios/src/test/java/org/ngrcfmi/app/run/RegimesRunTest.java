package org.ngrcfmi.app.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ngrcfmi.app.plants.Oscillator;
import org.ngrcfmi.app.testing.Cli;
import org.ngrcfmi.app.transition.trial.TrialResult.Request;
import org.ngrcfmi.data.CsvTable;
import org.ngrcfmi.plan.RegimeRange.Part;
import org.ngrcfmi.plan.RegimeRange.Status;

/** A goal with a range, on a plant whose orbit has the radius √mu. */
@Tag("slow")
class RegimesRunTest {
  private static final String RANGE = "goal.range={min: 0.3, max: 0.9}";

  @TempDir static Path folder;
  private static Path scenario;
  private static Path run;
  private static Summary summary;

  /** The parameter is fixed while the plant runs, so the forces alone make each regime. */
  @BeforeAll
  static void run() throws IOException {
    scenario = Oscillator.scenario(folder, /* muIsInput= */ false);
    run = folder.resolve("run");
    Cli.run(
            "run",
            scenario,
            "--out",
            run,
            "--set",
            RANGE,
            "--set",
            "goal.objective={fastest-settling: {}, within-bounds: {x: {max: 0.9}}}",
            "--set",
            "trials.requests=4")
        .expect(0);
    summary = Summary.read(run.resolve(RunFiles.SUMMARY));
  }

  @Test
  void eachRequestEndsOnItsOwnRadius() throws IOException {
    List<Request> requests = summary.controlled().example().requests();
    CsvTable trace = CsvTable.read(run.resolve(RunFiles.CONTROLLED));
    double[] x = trace.numbers(1);
    double[] y = trace.numbers(2);

    assertThat(requests).hasSize(4).extracting(Request::value).contains(0.65);
    for (int i = 0; i < requests.size(); i++) {
      int last = i == 3 ? x.length - 1 : (int) Math.round(requests.get(i + 1).askedAt() / 0.05);
      assertThat(Math.hypot(x[last], y[last]))
          .isCloseTo(Math.sqrt(requests.get(i).value()), within(0.005));
    }
    assertThat(summary.controlled().requests().regular().fast()).isEqualTo(24);
  }

  @Test
  void regimesBeyondABoundAreNotServed() {
    List<Part> parts = summary.goal().range();

    assertThat(parts).extracting(Part::status).containsExactly(Status.SERVED, Status.OUT_OF_BOUNDS);
    assertThat(parts.get(0).window().to()).isBetween(0.79, 0.9 * 0.9);
  }

  @Test
  void theStoredControllerVerifiesOnItsPlantOnly() {
    Cli.run("verify", run, "--set", "trials.count=2").expect(0);
    Cli.run("verify", run, "--set", "trials.count=2", "--set", "plant.fails-when.x.above=0.7")
        .expect(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "goal.range.max=0.3 | needs a min below its max",
        "goal.range={min: 1} | goal.range.max",
        "goal.to={set-point: {x: 0}} | cannot stand beside 'goal.range'",
        "goal.objective=dimension-below | Use 'fastest-settling'"
      })
  void aGoalThatCannotBeARangeIsRefused(String change, String why) {
    Cli refused =
        Cli.run("run", scenario, "--out", folder.resolve("no"), "--set", RANGE, "--set", change);

    assertThat(refused.expect(2).err()).contains(why);
  }
}
