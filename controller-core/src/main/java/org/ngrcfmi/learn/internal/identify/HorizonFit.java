package org.ngrcfmi.learn.internal.identify;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.twin.DrivenTwin;

/**
 * Fits twins by their free runs over a law's whole horizon and beyond. A law of least cost plans on
 * the slow storage in a plant, which a fit of single steps hardly sees. It also seeks out any flaw
 * that promises a saving, so the twins are plain polynomials.
 */
public final class HorizonFit {
  /** The most samples of each signal. */
  private static final int MAX_TAPS = 4;

  /** A larger state would make a sample of a long horizon slow. */
  private static final int MAX_STATE = 20;

  /**
   * The runs grow to these multiples of the horizon. The last pins down what a plant keeps from one
   * horizon to the next.
   */
  private static final List<Double> LENGTHS = List.of(1.0 / 16, 0.25, 1.0, 7.0);

  private static final int ITERATIONS = 12;

  /** After the products with the commands, further terms are added in so many rounds of so many. */
  private static final int ROUNDS = 2;

  private static final int TERMS = 12;

  /** Just enough to keep products that the data cannot tell apart from growing. */
  private static final double PENALTY = 1e-8;

  /** Beside runs in closed loop, one in so many of the others keeps the twin sound elsewhere. */
  private static final int OPEN_LOOP_EVERY = 5;

  /** A larger twin must lower the error by this factor. */
  private static final double WORTHWHILE = 1.4;

  /** A twin, and the root-mean-square error of its runs in deviations. */
  public record Fit(DrivenTwin twin, double error) {}

  private final Records records;
  private final List<Stretch> focus;
  private final int commands;
  private final int horizon;
  private final int delay;
  private final Set<Integer> passive;

  /**
   * Prepares the fits.
   *
   * @param controlled whether a run, by its number, is from closed loop. The last fit is mostly to
   *     those, since a twin must be right where the law takes the plant.
   * @param commands how many of the inputs, which come first
   * @param delay samples before the plant answers
   * @param passive the signals that predict no other, such as a power. It repeats a command, and a
   *     fit could not tell the two apart.
   */
  public HorizonFit(
      Recordings data,
      IntPredicate controlled,
      int commands,
      int horizon,
      int delay,
      Set<Integer> passive) {
    records = new Records(data);
    boolean open = records.all.stream().noneMatch(stretch -> controlled.test(stretch.run()));
    focus =
        records.all.stream()
            .filter(one -> open || controlled.test(one.run()) || one.run() % OPEN_LOOP_EVERY == 0)
            .toList();
    this.commands = commands;
    this.horizon = horizon;
    this.delay = delay;
    this.passive = passive;
  }

  /**
   * The nonlinear twins that are worth their size, with the best first, and the best linear one.
   */
  public List<Fit> survey() {
    int inputs = records.inputs.size();
    int width = records.signals.size() + inputs;
    List<Fit> linear =
        worthwhile(
            IntStream.rangeClosed(1, MAX_TAPS)
                .parallel()
                .filter(taps -> taps <= 2 || taps * width - inputs <= MAX_STATE)
                .mapToObj(taps -> fit(lengthened(linear(dictionary(taps)))))
                .toList());
    List<Fit> nonlinear =
        linear.stream().limit(2).map(fit -> fit.twin.taps()).toList().parallelStream()
            .flatMap(taps -> ladder(taps).stream())
            .sorted(Comparator.comparingInt(fit -> fit.twin.features().size()))
            .toList();
    return Stream.concat(worthwhile(nonlinear).stream().limit(2), linear.stream().limit(1))
        .toList();
  }

  /** The nonlinear twins with so many taps that are worth their size, with the best first. */
  public List<Fit> withTaps(int taps) {
    return worthwhile(ladder(taps));
  }

  private Dictionary dictionary(int taps) {
    return new Dictionary(
        records,
        new Structure(
            taps,
            Math.max(taps, delay > 1 ? delay + 1 : 0),
            Collections.nCopies(records.inputs.size(), 0),
            false,
            false),
        passive);
  }

  private SimulationErrorFit linear(Dictionary dictionary) {
    return SimulationErrorFit.linear(dictionary, records.all);
  }

  private List<Fit> ladder(int taps) {
    Dictionary dictionary = dictionary(taps);
    SimulationErrorFit fit =
        linear(dictionary).plus(dictionary.productsWith(commands)).penalised(PENALTY).fitted(3);
    List<Fit> fits = new ArrayList<>();
    for (int round = 0; round <= ROUNDS; round++) {
      fit = round == 0 ? lengthened(fit) : fit.grown(TERMS).fitted(ITERATIONS);
      fits.add(fit(fit));
    }
    return fits;
  }

  private SimulationErrorFit lengthened(SimulationErrorFit start) {
    SimulationErrorFit fit = start;
    for (double length : LENGTHS) {
      fit = fit.on(records.all, (int) Math.max(2, length * horizon)).fitted(ITERATIONS);
    }
    return focus.equals(records.all) ? fit : fit.on(focus, fit.horizon).fitted(ITERATIONS);
  }

  private static Fit fit(SimulationErrorFit fit) {
    return new Fit(fit.readout.twin().unsaturated(), fit.error());
  }

  /**
   * Of ever larger twins, those that are clearly better than all before them, with the best first.
   */
  private static List<Fit> worthwhile(List<Fit> fits) {
    List<Fit> kept = new ArrayList<>();
    for (Fit fit : fits) {
      if (Double.isFinite(fit.error)
          && (kept.isEmpty()
              || (WORTHWHILE * fit.error < kept.get(0).error
                  && kept.get(0).error > CandidateModel.EXACT))) {
        kept.add(0, fit);
      }
    }
    return kept;
  }
}
