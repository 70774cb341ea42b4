package org.ngrcfmi.app.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.app.study.Studies.Row;

/** The conclusions of the shipped studies, in their quick form. */
@Tag("slow")
class ShippedStudiesTest {
  @TempDir static Path folder;

  @BeforeAll
  static void runThePapersStudies() {
    Studies.run("paper", "--quick", "--out", folder).done();
  }

  @Test
  void theLorenzTwinAndTheControlledPlantHaveThePlantsRegimes() throws IOException {
    List<Row> rows = results("lorenz-bifurcation");

    for (String source : List.of("plant", "twin", "controlled")) {
      assertThat(where(rows, "source", source))
          .map(row -> row.text("regime") + " " + row.text("period"))
          .as(source)
          .containsExactly("chaotic 0", "periodic 6", "periodic 3");
    }
  }

  @Test
  void onlyAPlainJumpOfRhoHasTransients() throws IOException {
    List<Row> rows = results("lorenz-transients");

    assertThat(where(rows, "run", "controlled")).hasSize(2).allMatch(row -> all(row, "fast"));
    List<Row> plain = where(rows, "run", "uncontrolled");
    assertThat(plain.get(0).number("met")).isLessThan(0.8 * plain.get(0).number("trials"));
    assertThat(all(plain.get(1), "met")).isTrue();
  }

  @Test
  void theControlledLorenzPlantHasThePlantsDimension() throws IOException {
    List<Row> rows = results("lorenz-climate");

    assertThat(rows.get(0).number("correlation-dimension"))
        .isCloseTo(rows.get(1).number("correlation-dimension"), within(0.01));
    assertThat(rows).allMatch(row -> row.number("lyapunov-exponent") > 0);
  }

  @Test
  void thePowerTwinFindsTheWindowAndTheCollapse() throws IOException {
    List<Row> rows = results("power-bifurcation");

    for (String source : List.of("plant", "twin")) {
      assertThat(where(rows, "source", source))
          .map(row -> row.text("regime"))
          .as(source)
          .containsExactly("chaotic", "periodic", "chaotic", "chaotic", "chaotic", "diverged");
    }
  }

  @Test
  void controlMakesEveryPowerTrialFastWhereAPlainSwitchCollapsesSome() throws IOException {
    List<Row> rows = results("power-outcomes");

    assertThat(all(rows.get(0), "fast")).isTrue();
    assertThat(rows.get(1).number("failed")).isPositive();
  }

  @Test
  void aLowGainNeverArrivesAndTheLawBreaksDownAtForty() throws IOException {
    List<Row> rows = results("power-gain");

    assertThat(all(rows.get(0), "missed")).isTrue();
    assertThat(all(rows.get(1), "fast")).isTrue();
    assertThat(rows.get(1).number("spectral-error"))
        .isLessThan(rows.get(0).number("spectral-error"));
    assertThat(all(rows.get(2), "failed")).isTrue();
  }

  @Test
  void thePapersLawWithstandsThePapersNoiseButNotMuchMore() throws IOException {
    List<Row> rows = where(results("power-noise"), "control.gain", "10.0");

    assertThat(all(rows.get(0), "met")).isTrue();
    // At 0.014 the noise alone trips the entropy's threshold in 3 of 250 trials; one is among
    // these.
    assertThat(rows.get(1).number("met")).isGreaterThanOrEqualTo(4);
    assertThat(rows.get(1).number("failed")).isZero();
    assertThat(rows.get(1).number("scnr")).isCloseTo(14.02, within(1.0));
    assertThat(all(rows.get(2), "failed")).isTrue();
  }

  @Test
  void feedForwardCutsTheTrackingErrorTenfold() throws IOException {
    Studies.run("control-laws", "--quick", "--out", folder.resolve("laws")).done();
    List<Row> rows = results("laws");

    assertThat(rows.get(1).number("tracking-error"))
        .isLessThan(rows.get(0).number("tracking-error") / 10);
  }

  private static List<Row> results(String study) throws IOException {
    return Studies.results(folder.resolve(study));
  }

  private static List<Row> where(List<Row> rows, String column, String value) {
    return rows.stream().filter(row -> row.text(column).equals(value)).toList();
  }

  private static boolean all(Row row, String grade) {
    return row.number("trials") > 0 && row.number(grade) == row.number("trials");
  }
}
