package org.ngrcfmi.track;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.ngrcfmi.track.trial.Change;
import org.ngrcfmi.track.trial.Parameter;

class MarginsTest {
  @Test
  void eachMarginIsTheLastStepThatPasses() {
    List<Change> tried = new ArrayList<>();
    Margins margins =
        Margins.search(
            List.of(new Parameter("mass", 2, 0, 99), new Parameter("share", 0.9, 0, 1)),
            1,
            changes -> {
              tried.addAll(changes);
              return changes.stream()
                  .map(
                      c -> {
                        double mass = c.values().getOrDefault("mass", 2.0);
                        return mass > 1.87
                            && mass < 2.001
                            && c.load() > -0.03
                            && c.load() < 0.3
                            && c.noise() < 0.0015
                            && c.delay() <= 4;
                      })
                  .toList();
            });

    assertThat(margins)
        .isEqualTo(
            new Margins(
                List.of(
                    new Margins.OfParameter("mass", 2, 0.05, 0),
                    new Margins.OfParameter("share", 0.9, 0.5, 0.1)),
                0.02,
                0.001,
                3,
                1));
    assertThat(tried)
        .hasSizeLessThanOrEqualTo(4 * 8)
        .noneMatch(c -> c.values().getOrDefault("share", 0.0) > 1);
  }
}
