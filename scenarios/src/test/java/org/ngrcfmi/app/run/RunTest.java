package org.ngrcfmi.app.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ngrcfmi.app.plants.Oscillator;
import org.ngrcfmi.app.testing.Cli;
import org.ngrcfmi.data.CsvTable;

/** The run command on a small plant. */
@Tag("slow")
class RunTest {
  @TempDir static Path shared;
  static Path scenario;
  static Path reference;

  @TempDir Path temporary;

  @BeforeAll
  static void runOnce() throws IOException {
    scenario = Oscillator.scenario(shared, /* muIsInput= */ true);
    reference = shared.resolve("reference");
    Cli.run("run", scenario, "--out", reference, "--threads", 2).expect(0);
  }

  @Test
  void shardsOnOneThreadMergeToTheBytesOfOneRunOnTwo() {
    run("--shard", "2/2", "--threads", 1).expect(0);
    assertThat(run("--merge").expect(2).err()).contains("lacks the shards 1/2");
    run("--shard", "1/2", "--threads", 1).expect(0);
    assertThat(run("--merge", "--set", "seed=2").expect(2).err()).contains("another scenario");

    run("--merge", "--threads", 1).expect(0);

    var files = new ArrayList<>(RunFiles.ALL);
    files.removeAll(
        List.of(
            RunFiles.RESPONSES,
            RunFiles.VALIDATION,
            RunFiles.DUTY,
            RunFiles.REQUESTS,
            RunFiles.TRIAL_PLOTS));
    for (String name : files) {
      assertThat(out().resolve(name)).hasSameBinaryContentAs(reference.resolve(name));
    }
  }

  @Test
  void aRunFolderHoldsAScenarioThatRepeatsIt() {
    Cli.run("run", reference.resolve("scenario.yaml"), "--out", out()).expect(0);

    for (String name : List.of("twin.json", "plan.json", "controller.fmu", "trials.csv")) {
      assertThat(out().resolve(name)).hasSameBinaryContentAs(reference.resolve(name));
    }
  }

  @Test
  void earlierFilesAreReplacedOnlyOnRequestAndOthersNever() throws IOException {
    Files.createDirectory(out());
    Path twin = Files.writeString(out().resolve("twin.json"), "mine");
    Path notes = Files.writeString(out().resolve("notes.txt"), "mine too");

    assertThat(run().expect(2).err()).contains("twin.json exists", "--force");
    run("--force", "--set", "goal.objective.fastest-settling.within=0").expect(1);
    assertThat(twin).hasContent("mine");

    run("--force").expect(0);
    assertThat(twin).hasSameBinaryContentAs(reference.resolve("twin.json"));
    assertThat(notes).hasContent("mine too");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          goal.objective.fastest-settling.within=0 | no candidate meets the objective | Relax the objective
          goal.to=400                              | the twin diverges at the target  | add training values
          training.values=[4, 5]                   | 0 of 2 training runs survived    | Choose training values
          """)
  void aRunThatCannotMeetItsGoalSaysWhatToChangeAndExportsNothing(
      String change, String cause, String remedy) throws IOException {
    Cli result = run("--set", change).expect(1);

    assertThat(result.err()).contains(cause, remedy).doesNotContain("Exception");
    assertThat(out().resolve("controller.fmu")).doesNotExist();
    assertThat(out().resolve("system.ssp")).doesNotExist();
    Summary summary = Summary.read(out().resolve("summary.json"));
    assertThat(summary.status()).isEqualTo(Summary.Status.STOPPED);
    assertThat(summary.verdict()).contains(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          samples: 400  | sampels: 400  | line 10 | did you mean 'samples'
          parameter: mu | parameter: nu | line 5  | did you mean 'mu'
          [F_x, F_y]    | [F_x, Fy]     | line 6  | did you mean 'F_y'
          [F_x, F_y]    | [F_x, trap]   | line 6  | cannot be an actuator
          """)
  void aMistypedNameIsRefusedBeforeAnyWork(String right, String wrong, String line, String hint)
      throws IOException {
    Path file = shared.resolve("mistyped.yaml");
    Files.writeString(file, Files.readString(scenario).replace(right, wrong));

    Cli result = Cli.run("run", file, "--out", out()).expect(2);

    assertThat(result.err()).contains(line, hint).hasLineCount(1);
    assertThat(out()).doesNotExist();
  }

  @Test
  void aPlantThatCrashesEndsOnlyItsOwnTrialsAndTrainingRuns() throws IOException {
    Cli result =
        run(
                "--set", "training.values=[0.3, 0.4, 0.5, 0.6, 4]",
                "--set", "trials.start-values.trap=0.7",
                "--set", "trials.start-ranges.x_start=[0.1, 0.9]")
            .expect(1);

    assertThat(result.err())
        .contains("warning: the run at mu = 4 is left out", "x is no longer below 1.5");
    Outcomes controlled = Summary.read(out().resolve("summary.json")).controlled();
    assertThat(controlled.failed()).isPositive();
    assertThat(controlled.fast()).isPositive().isEqualTo(6 - controlled.failed());
    CsvTable trials = CsvTable.read(out().resolve("trials.csv"));
    assertThat(trials.texts(trials.column("failure")))
        .anySatisfy(failure -> assertThat(failure).contains("Oscillator", "SIGABRT"));
  }

  @Test
  void aParameterThatIsFixedDuringARunIsReachedThroughOtherInputs() throws IOException {
    Path fixed = Oscillator.scenario(temporary, /* muIsInput= */ false);

    assertThat(Cli.run("run", fixed, "--out", out(), "--set", "plant.actuators=").expect(2).err())
        .contains("is fixed during a run");
    Cli.run("run", fixed, "--out", out()).expect(0);

    CsvTable trace = CsvTable.read(out().resolve("controlled.csv"));
    int last = trace.rows() - 1;
    double radius =
        Math.hypot(trace.numbers(trace.column("x"))[last], trace.numbers(trace.column("y"))[last]);
    assertThat(radius * radius).isBetween(0.64, 0.66);
  }

  private Path out() {
    return temporary.resolve("out");
  }

  private Cli run(Object... options) {
    List<Object> words = new ArrayList<>(List.of("run", scenario, "--out", out()));
    words.addAll(List.of(options));
    return Cli.run(words.toArray());
  }
}
