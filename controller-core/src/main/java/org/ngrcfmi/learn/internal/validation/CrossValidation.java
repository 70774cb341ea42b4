package org.ngrcfmi.learn.internal.validation;

import java.util.ArrayList;
import java.util.List;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.Stepper;
import org.ngrcfmi.twin.Trainer;
import org.ngrcfmi.twin.Twin;

/** The test that all candidates take: free runs along recordings that their fit left out. */
public final class CrossValidation {
  private static final int STARTS_PER_FOLD = 8;

  /** A free run lasts this many time scales, which is about three cycles of an oscillation. */
  private static final int HORIZON = 12;

  private static final int MIN_STEPS = 8;
  private static final int MAX_STEPS = 1500;
  private static final int MAX_SMOOTHING = 32;

  private final Trainer trainer;
  private final Folds folds;
  private final List<List<Sample>> kept;
  private final double[] deviations;
  private final int timeScale;
  private final Noise noise;

  public CrossValidation(Trainer trainer) {
    this.trainer = trainer;
    folds = Folds.of(trainer.data());
    kept = Thinning.of(trainer, folds);
    List<Sample> all = kept.stream().flatMap(List::stream).toList();
    var states = new Series.Builder(trainer.data().signals().size(), all.size());
    all.forEach(sample -> states.add(sample.run().signals().row(sample.index())));
    deviations =
        Spread.ofColumns(List.of(states.build())).stream()
            .mapToDouble(spread -> Math.max(spread.deviation(), Double.MIN_NORMAL))
            .toArray();
    timeScale = TimeScale.of(all, deviations);
    noise = Noise.of(trainer.data(), deviations);
  }

  public Noise noise() {
    return noise;
  }

  /** The deviation of each signal over the steps that are kept. */
  public double[] deviations() {
    return deviations.clone();
  }

  /** How many samples to either side the rows of a fit are averaged over. */
  public int smoothing() {
    return noise.level() > 0 ? Math.min(MAX_SMOOTHING, timeScale / 3) : 0;
  }

  public Trainer trainer() {
    return trainer;
  }

  public Folds folds() {
    return folds;
  }

  /** The steps that fits use, for each part of the folds. */
  public List<List<Sample>> kept() {
    return kept;
  }

  public int keptRows() {
    return kept.stream().mapToInt(List::size).sum();
  }

  /** Samples in which the signals change markedly: about a quarter of a cycle. */
  public int timeScale() {
    return timeScale;
  }

  public int horizon() {
    return Math.max(MIN_STEPS, Math.min(MAX_STEPS, HORIZON * timeScale));
  }

  /** The RMS error of free runs in one fold, in deviations. A run that is lost counts as 1. */
  public double error(Twin twin, int fold) {
    List<Sample> starts = starts(fold, twin.features().historyLength());
    double squares = 0;
    for (Sample start : starts) {
      squares += meanSquare(twin, start);
    }
    return starts.isEmpty() ? 1 : Math.sqrt(squares / starts.size());
  }

  /**
   * How many times more the signals move in the free runs of a twin with one tap than in those of a
   * twin that needs this history. Where the history swallows the transient, its test is too easy.
   */
  public double handicap(int historyLength) {
    return Math.sqrt(motion(1) / motion(historyLength));
  }

  private double motion(int historyLength) {
    double squares = 0;
    for (int fold = 0; fold < Folds.COUNT; fold++) {
      for (Sample start : starts(fold, historyLength)) {
        int end = Math.min(start.piece().to(), start.index() + horizon());
        List<Spread> spreads =
            Spread.ofColumns(List.of(start.run().signals().slice(start.index(), end + 1)));
        for (int s = 0; s < deviations.length; s++) {
          double relative = spreads.get(s).deviation() / deviations[s];
          squares += relative * relative;
        }
      }
    }
    return squares;
  }

  private List<Sample> starts(int fold, int historyLength) {
    List<Sample> samples = kept.get(fold);
    List<Sample> starts = new ArrayList<>();
    for (int i = 0; i < STARTS_PER_FOLD && !samples.isEmpty(); i++) {
      Sample sample = samples.get(i * samples.size() / STARTS_PER_FOLD);
      Folds.Piece piece = sample.piece();
      int latest = Math.max(piece.from(), piece.to() - horizon());
      int index = Math.max(historyLength - 1, Math.min(sample.index(), latest));
      if (index < piece.to()) {
        starts.add(new Sample(piece, index));
      }
    }
    return starts;
  }

  private double meanSquare(Twin twin, Sample start) {
    Series signals = start.run().signals();
    Series inputs = start.run().inputs();
    Stepper stepper = twin.stepper(signals.slice(0, start.index() + 1));
    int end = Math.min(start.piece().to(), start.index() + horizon());
    double limit = (double) (end - start.index()) * deviations.length;
    double squares = 0;
    for (int i = start.index(); i < end; i++) {
      for (int input = 1; input < inputs.columns(); input++) {
        stepper.setInput(input, inputs.get(i, input));
      }
      if (!stepper.step(inputs.get(i, 0)) || squares > limit) {
        return 1;
      }
      for (int s = 0; s < deviations.length; s++) {
        double error = (stepper.get(s) - signals.get(i + 1, s)) / deviations[s];
        squares += error * error;
      }
    }
    return Math.min(1, squares / limit);
  }
}
