package org.ngrcfmi.regime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.testing.PowerPlant;
import org.ngrcfmi.twin.Twin;

class ScanTest {
  private static final Twin TWIN = PowerPlant.twin();
  private static final Scan SCAN = request(null, null, 2.98977, 2.98983).scan(TWIN);

  @Test
  void theTwinShowsThePlantsWindowAndCollapse() {
    assertThat(SCAN.windows())
        .containsExactly(
            new Window(Regime.CHAOTIC, 0, 2.98977, 2.989782),
            new Window(Regime.PERIODIC, 3, 2.989784, 2.98979),
            new Window(Regime.CHAOTIC, 0, 2.989792, 2.989818),
            new Window(Regime.DIVERGED, 0, 2.98982, 2.98983));
    assertThat(SCAN.collapse(2.9896)).hasValue(2.98982);
    assertThat(WindowRequest.PERIODIC_NEAREST_COLLAPSE.choose(TWIN, SCAN).middle())
        .isEqualTo(2.989787);
  }

  @Test
  void aValueAloneGivesWhatItGivesInAParallelScan() {
    for (Scan.Point point : SCAN.points().subList(5, 9)) {
      assertThat(Continuation.DEFAULT.at(Dynamics.of(TWIN, "V"), point.parameter()))
          .isEqualTo(point.behaviour());
    }
  }

  @Test
  void anAccurateSolverMovesTheWindow() {
    List<Run> runs = TWIN.coverage().trainingValues().stream().map(ScanTest::accurateRun).toList();
    var data = new Recordings(PowerPlant.SIGNALS, List.of("Q1"), PowerPlant.STEP, runs);
    Twin twin = Twin.train(data, TWIN.features(), TWIN.ridge());
    WindowRequest request = request(null, null, 2.98978, 2.98983);
    // The scenario's resolution: 1e-4 of the voltage's range of 0.12.
    Scan scan = request.scan(twin, Continuation.DEFAULT.withResolution(8.33e-4));
    assertThat(request.choose(twin, scan))
        .isEqualTo(new Window(Regime.PERIODIC, 3, 2.989792, 2.989796));
  }

  @Test
  void aMissingWindowOrCollapseIsExplained() {
    assertThatThrownBy(() -> request(5, null, 0, 1).choose(TWIN, SCAN))
        .isInstanceOf(NoSuchWindowException.class)
        .hasMessageContaining("no period-5 window from 2.98977 to 2.98983")
        .hasMessageContaining("period 3 from 2.989784 to 2.98979");
    assertThatThrownBy(() -> request(null, null, 2.9894, 2.989404).resolve(TWIN))
        .hasMessageContaining("no collapse from 2.9894 to 2.989404");
  }

  @Test
  void doublingsSingleValuesAndWindowsBeyondCollapseArePassedOver() {
    Scan scan = scanOfPeriods(2, 2, 0, 3, 3, 3, 6, 6, 0, 5, 0, -1, 4, 4);
    assertThat(request(null, null, 0, 1).choose(TWIN, scan).period()).isEqualTo(3);
    assertThat(request(6, null, 0, 1).choose(TWIN, scan).middle()).isEqualTo(16.5);
    assertThat(request(null, 9.0, 0, 1).choose(TWIN, scan).period()).isEqualTo(2);
  }

  @Test
  void gridValuesAreTheDecimalsThatAUserWouldType() {
    assertThat(new Grid(0.1, 0.45, 0.1).values()).containsExactly(0.1, 0.2, 0.3, 0.4);
    assertThat(new Grid(0.3, 0.1, 0.1).values()).containsExactly(0.3, 0.2, 0.1);
    assertThat(new Grid(2, 2, 1).values()).containsExactly(2.0);
    assertThat(new Grid(0, 0.3, 0.1 + 1e-17).values()).hasSize(4);
    assertThat(Grid.around(TWIN)).isEqualTo(new Grid(2.98932, 2.98992, 2e-6));
    assertThatThrownBy(() -> new Grid(0, 1, 1e-9)).hasMessageContaining("limit of 100000");
  }

  private static WindowRequest request(Integer period, Double near, double from, double to) {
    return new WindowRequest(Regime.PERIODIC, period, near, from, to, null, null);
  }

  /** Values 10, 11, ...; period 0 is chaotic and -1 diverged. */
  private static Scan scanOfPeriods(int... periods) {
    return new Scan(
        IntStream.range(0, periods.length)
            .mapToObj(
                i -> {
                  Regime regime = periods[i] > 0 ? Regime.PERIODIC : Regime.CHAOTIC;
                  var found = new Behaviour(regime, periods[i], List.of());
                  return new Scan.Point(10 + i, periods[i] < 0 ? Behaviour.DIVERGED : found);
                })
            .toList());
  }

  private static Run accurateRun(double value) {
    Series fine = PowerPlant.ODE.run(PowerPlant.start(), value, PowerPlant.STEP / 5, 5000);
    var samples = new Series.Builder(fine.columns(), 1000);
    IntStream.range(0, 1000).forEach(i -> samples.add(fine.row(5 * i)));
    return Run.at(samples.build(), value);
  }
}
