package org.ngrcfmi.app.predict;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.learn.Trust;
import org.ngrcfmi.twin.MeasuredTwin;
import org.ngrcfmi.twin.StoredTwin;
import org.ngrcfmi.twin.Twin;

/** Why a forecast may be wrong. */
public final class Doubts {
  private Doubts() {}

  /** A sentence for each reason. A twin of regimes is judged at the first and the last inputs. */
  public static List<String> of(StoredTwin stored, Forecast forecast) {
    Twin regimes = stored.regimes();
    MeasuredTwin measured = stored.measured();
    if (regimes != null && measured == null) {
      return Stream.of(forecast.first(), forecast.last())
          .flatMap(inputs -> distrust(regimes, inputs).stream())
          .distinct()
          .toList();
    }
    List<String> doubts = new ArrayList<>(forecast.excursions());
    Optional.ofNullable(measured).flatMap(Doubts::of).ifPresent(doubts::add);
    return doubts;
  }

  /** Why a twin of measured data may be wrong, wherever it is used. */
  public static Optional<String> of(MeasuredTwin twin) {
    if (!twin.unexcited().isEmpty()) {
      return Optional.of(
          "the twin is unsound, since its recordings cannot show the effect of "
              + String.join(", ", twin.unexcited().keySet()));
    }
    return twin.selection().adequate()
        ? Optional.empty()
        : Optional.of("the twin is poor on the recordings that were left out of its fit");
  }

  private static Optional<String> distrust(Twin twin, double[] inputs) {
    Twin held = twin;
    for (int j = 1; j < inputs.length; j++) {
      held = held.holding(twin.inputs().get(j), inputs[j]);
    }
    Trust.Verdict verdict = Trust.of(held, twin.signals().size() - 1).at(inputs[0]);
    return verdict.trusted()
        ? Optional.empty()
        : Optional.of(
            "the twin is not trusted at %s = %s: %s"
                .formatted(twin.parameter(), Numbers.plain(inputs[0]), verdict.reason()));
  }
}
