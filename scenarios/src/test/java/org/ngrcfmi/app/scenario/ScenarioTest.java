package org.ngrcfmi.app.scenario;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ngrcfmi.cosim.Order;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.measure.SpectralEntropy;
import org.ngrcfmi.plan.Objective;

class ScenarioTest {
  private static final String TEXT =
      """
      plant:
        fmu: models/Tank.fmu
        step: 1e-1
        signals: [level, y, on]
        parameter: valve.opening
        fails-when: {level: {above: 3}}
      training:
        values: [0.2, 0.4]
      goal:
        from: 0.2
        to: 0.5
      trials: 20
      """;

  @TempDir Path folder;

  @Test
  void whatIsLeftOutHasADefault() throws IOException {
    Scenario scenario = load(TEXT);

    assertThat(scenario.plantFile()).isEqualTo(folder.resolve("models/Tank.fmu"));
    assertThat(scenario.plant().signals()).containsExactly("level", "y", "on");
    assertThat(scenario.plant().step()).isEqualTo(0.1);
    assertThat(scenario.control().actuatorNames()).containsExactly("valve.opening");
    assertThat(scenario.goal().observe()).isEqualTo("on");
    assertThat(scenario.trials().count()).isEqualTo(20);
    assertThat(scenario.trials().order()).isEqualTo(Order.JACOBI);
    assertThat(scenario.trials().outputDelay()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({
    "'', '', 25, 0.1, 2",
    "version: 1, '', 25, 0.1, 2",
    "version: 2, '', 200, 0.01, 5",
    "version: 2, goal.settling-steps=40, 4, 0.01, 5"
  })
  void anObjectivesDefaultsFollowTheFormatsVersion(
      String version, String change, double within, double lowHz, double highHz)
      throws IOException {
    Scenario given =
        load(version + "\n" + TEXT)
            .with(List.of("goal.objective=shortest-transient"))
            .with(change.isEmpty() ? List.of() : List.of(change));

    for (Scenario scenario : List.of(given, load(given.withFmu("plant.fmu").yaml()))) {
      assertThat(scenario.goal().objectives())
          .containsExactly(
              new Objective.ShortestTransient(
                  "on", within, new SpectralEntropy(2000, 50, lowHz, highHz, 0.01)));
    }
  }

  static Stream<byte[]> savedForms() throws IOException {
    return Stream.of(
        ("\ufeff" + TEXT.replace("\n", "\r\n")).getBytes(UTF_8),
        ("\ufeff" + TEXT).getBytes(UTF_16LE),
        TEXT.replace("  ", "\t").getBytes(UTF_8),
        TEXT.replace(' ', '\u00a0').getBytes(UTF_8),
        ("---\n# A tank\n" + TEXT.replace("models/", "models\\") + "\n\n").getBytes(UTF_8),
        new ObjectMapper()
            .writeValueAsBytes(new YAMLMapper().readTree(TEXT.replace("on]", "'on']"))));
  }

  @ParameterizedTest
  @MethodSource("savedForms")
  void aFileAsEditorsSaveItReadsLikeACleanOne(byte[] bytes) throws IOException {
    Path file = Files.write(folder.resolve("saved.yaml"), bytes);

    assertThat(sections(Scenario.load(file.toString()))).isEqualTo(sections(load(TEXT)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          signals:   | singals:           | 4  | unknown key 'singals'; did you mean 'signals'?
          above      | over               | 6  | unknown key 'over'
          trials: 20 | samples: 20        | 12 | did you mean 'training.samples'?
          trials: 20 | trials: 2.5        | 12 | must be a whole number from 1 to 100,000
          trials: 20 | goal: {}           | 12 | the key 'goal' is given twice
          trials: 20 | version: 3         | 12 | this release reads up to 2
          1e-1       | 0,1                | 3  | must be a number with a decimal point
          1e-1       | -1                 | 3  | must be positive
          y, on]     | y, y]              | 4  | names 'y' twice
          y, on]     | y, on              | 5  | close each bracket
          0.2, 0.4   | 0.2, 0.2           | 8  | two or more different values
          to: 0.5    | to: somewhere nice | 11 | must be a number, 'the periodic window
          """)
  void aMistakeIsNamedWithItsLine(String right, String wrong, int line, String message) {
    assertThatThrownBy(() -> load(TEXT.replace(right, wrong)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("tank.yaml, line " + line + ": ", message);
  }

  @Test
  void assignmentsReachNestedKeysAndNamesWithDots() throws IOException {
    Scenario scenario =
        load(TEXT)
            .with(
                List.of(
                    "trials.order=Gauss-Seidel",
                    "trials=7",
                    "plant.actuators.valve.opening.max=0.9",
                    "plant.start-values.tank.area=2",
                    "plant.fails-when="));

    assertThat(scenario.trials().count()).isEqualTo(7);
    assertThat(scenario.trials().order()).isEqualTo(Order.GAUSS_SEIDEL);
    assertThat(scenario.trials().outputDelay()).isZero();
    assertThat(scenario.control().actuatorNames()).containsExactly("valve.opening");
    assertThat(scenario.control().actuators().get(0).max()).isEqualTo(0.9);
    assertThat(scenario.plant().stepping().startValues()).isEqualTo(Map.of("tank.area", "2"));
    assertThat(scenario.plant().bounds()).isEmpty();
    assertThatThrownBy(() -> scenario.with(List.of("control.gian=1")))
        .hasMessage("--set control.gian=1: unknown key 'gian'; did you mean 'gain'?");
  }

  @Test
  void aRequestPastTheLimitIsRefused() {
    List<String> huge = List.of("training.samples=1000000", "training.repeats=400");

    assertThatThrownBy(() -> load(TEXT).with(huge).validated())
        .hasMessageContaining("ten million numbers");
  }

  @ParameterizedTest
  @ValueSource(strings = {"x[1,2]", "a: b", "#1", "null", "'q' \"r\"", "größe\\n", "*a", "- b"})
  void anyNameSurvivesBeingWrittenOut(String name) throws IOException {
    Scenario scenario = load(TEXT).with(List.of("plant.parameter=" + Scenario.quoted(name)));

    assertThat(load(scenario.withFmu("plant.fmu").yaml()).plant().parameter()).isEqualTo(name);
  }

  @ParameterizedTest
  @MethodSource("org.ngrcfmi.app.scenario.ShippedScenarios#names")
  void eachShippedScenarioReadsBackFromItsOwnText(String name) throws IOException {
    Scenario shipped = Scenario.load(name);
    String text = shipped.withFmu(shipped.plantFile().toString()).yaml();

    if (shipped.isTracking()) {
      assertThat(Scenario.parse(text, name).withFmu(shipped.plantFile().toString()).yaml())
          .isEqualTo(text);
    } else {
      assertThat(sections(load(text))).isEqualTo(sections(shipped.validated()));
    }
  }

  private Scenario load(String text) throws IOException {
    return Scenario.load(Files.writeString(folder.resolve("tank.yaml"), text).toString())
        .validated();
  }

  private static List<Object> sections(Scenario s) {
    return List.of(s.plant(), s.training(), s.twin(), s.goal(), s.control(), s.trials(), s.seed());
  }
}
