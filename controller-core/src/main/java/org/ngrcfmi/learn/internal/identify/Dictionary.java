package org.ngrcfmi.learn.internal.identify;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.BoundedFeature;
import org.ngrcfmi.twin.internal.model.Taps;

/** The variables of one {@link Structure} in some records, and the features that they offer. */
final class Dictionary {
  /** Monomials hold this share of the data's range beyond each of its ends. */
  private static final double MARGIN = 0.25;

  private static final int CENTRES = 5;
  private static final int MAX_ORDER = 7;

  /** The slopes of the sigmoids about zero, per root mean square of their variable. */
  private static final List<Double> STEEPNESS = List.of(1.0, 4.0, 16.0, 64.0, 256.0);

  /** Features that enter a twin together. */
  enum Block {
    QUADRATIC,
    CUBIC,
    SIGMOIDS,
    FRICTION,
    SIGMOIDS_AND_QUADRATIC,
    ALL_QUADRATIC
  }

  final Structure structure;
  final Taps taps;
  final List<Run> runs;
  final List<Spread> box = new ArrayList<>();
  final List<Double> changes = new ArrayList<>();
  final List<BoundedFeature> bounded = new ArrayList<>();
  final Records records;
  private final @Nullable Set<Integer> passive;

  /** The variables that act, and of those the newest of each kind. */
  private final List<Integer> active = new ArrayList<>();

  private final List<Integer> core = new ArrayList<>();
  private final List<Integer> sigmoids = new ArrayList<>();
  private final List<Integer> steep = new ArrayList<>();
  private final List<Integer> friction = new ArrayList<>();
  private final List<Integer> sines = new ArrayList<>();

  Dictionary(Records records, Structure structure) {
    this(records, structure, null);
  }

  /**
   * Unless {@code passive} is null, it offers only polynomials, in which those signals predict no
   * other.
   */
  Dictionary(Records records, Structure structure, @Nullable Set<Integer> passive) {
    this.passive = passive;
    this.records = records;
    this.structure = structure;
    int signals = records.signals.size();
    int inputs = structure.delays().size();
    taps = structure.taps(signals);
    runs = records.runs(structure.feedThrough());
    List<Spread> spreads = new ArrayList<>(records.signals);
    for (int lag = 1; lag < taps.samples(); lag++) {
      spreads.addAll(records.changes);
    }
    int history = spreads.size();
    for (int lag = 0; lag <= taps.inputs(); lag++) {
      spreads.addAll(records.inputs);
    }
    for (Spread s : spreads) {
      double margin = MARGIN * s.width();
      box.add(new Spread(s.mean(), s.deviation(), s.min() - margin, s.max() + margin));
    }
    records.changes.forEach(change -> changes.add(Math.hypot(change.mean(), change.deviation())));
    for (int v = structure.integrating() ? signals : 0; v < history; v++) {
      active.add(v);
      if (v < 2 * signals) {
        addCore(v, spreads.get(v), v >= signals);
      }
    }
    for (int v = 0; v < signals; v++) {
      addSines(v, spreads.get(v));
    }
    for (int j = 0; j < inputs; j++) {
      for (int k = 0; k < structure.lags(); k++) {
        int lag = structure.delays().get(j) + k;
        int v = history + inputs * (lag == 0 ? taps.inputs() : lag - 1) + j;
        active.add(v);
        if (k < 2) {
          addCore(v, spreads.get(v), false);
          addSines(v, spreads.get(v));
        }
      }
    }
  }

  /** The constant, and each variable that acts. */
  List<List<Integer>> linear() {
    return Stream.concat(Stream.of(List.<Integer>of()), active.stream().map(List::of)).toList();
  }

  List<List<Integer>> features(Block block) {
    return switch (block) {
      case QUADRATIC -> products(alone(core), core);
      case CUBIC -> joined(List.of(products(alone(core), core), cubic()));
      case SIGMOIDS -> joined(List.of(alone(sigmoids), alone(steep)));
      case FRICTION -> alone(friction);
      case SIGMOIDS_AND_QUADRATIC ->
          joined(List.of(features(Block.SIGMOIDS), features(Block.QUADRATIC)));
      case ALL_QUADRATIC -> products(alone(active), active);
    };
  }

  /** What is worth trying beside some nonlinear features, the likeliest first. */
  List<List<Integer>> candidates(List<List<Integer>> present) {
    return joined(
        List.of(
            present,
            products(alone(core), core),
            features(Block.SIGMOIDS),
            alone(sines),
            cubic(),
            products(present, core),
            products(alone(sines), core),
            products(alone(active), active),
            products(alone(sigmoids), core),
            products(present, active),
            products(alone(steep), core)));
  }

  /**
   * Whether a signal may have a feature. A passive signal's only part is its own level, since the
   * twin predicts changes.
   */
  boolean allows(int signal, List<Integer> feature) {
    int signals = records.signals.size();
    Set<Integer> silent = passive;
    return silent == null
        || feature.equals(List.of(signal))
        || feature.stream()
            .noneMatch(
                v ->
                    v >= box.size()
                        || (v < signals * taps.samples() && silent.contains(v % signals)));
  }

  /**
   * The products of each of the first inputs, at each of its lags, with every variable that acts.
   */
  List<List<Integer>> productsWith(int commands) {
    int history = records.signals.size() * taps.samples();
    return products(
        alone(
            active.stream()
                .filter(v -> v >= history && (v - history) % records.inputs.size() < commands)
                .toList()),
        active);
  }

  boolean hasSine(List<Integer> feature) {
    return feature.stream().anyMatch(sines::contains);
  }

  private List<List<Integer>> cubic() {
    return products(products(alone(core), core), core);
  }

  private void addCore(int variable, Spread spread, boolean isChange) {
    core.add(variable);
    double spacing = spread.width() / (CENTRES - 1);
    for (int i = 0; !isChange && spacing > 0 && i < CENTRES; i++) {
      sigmoids.add(
          add(BoundedFeature.Kind.SIGMOID, variable, spread.min() + i * spacing, 1 / spacing));
    }
    if (spread.min() < 0 && spread.max() > 0) {
      for (double steepness : STEEPNESS) {
        int index =
            add(
                BoundedFeature.Kind.SIGMOID,
                variable,
                0,
                steepness / Math.hypot(spread.mean(), spread.deviation()));
        steep.add(index);
        if (isChange) {
          friction.add(index);
        }
      }
    }
  }

  /** A variable may be an angle, in radians or degrees, if it covers a quarter of a turn. */
  private void addSines(int variable, Spread spread) {
    for (double turn : List.of(2 * Math.PI, 360.0)) {
      double turns = spread.width() / turn;
      double perStep = variable < changes.size() ? changes.get(variable) / turn : 0;
      if (turns > 0.25 && (turns < 3 || (perStep > 0 && perStep < 0.1))) {
        sines.add(add(BoundedFeature.Kind.SINE, variable, 0, 1 / turn));
        sines.add(add(BoundedFeature.Kind.SINE, variable, -turn / 4, 1 / turn));
      }
    }
  }

  private int add(BoundedFeature.Kind kind, int variable, double centre, double rate) {
    bounded.add(new BoundedFeature(kind, variable, centre, rate));
    return box.size() + bounded.size() - 1;
  }

  private static List<List<Integer>> alone(List<Integer> factors) {
    return factors.stream().map(List::of).toList();
  }

  private static List<List<Integer>> products(List<List<Integer>> features, List<Integer> factors) {
    return features.stream()
        .filter(feature -> feature.size() < MAX_ORDER)
        .flatMap(
            f ->
                factors.stream()
                    .map(v -> Stream.concat(f.stream(), Stream.of(v)).sorted().toList()))
        .distinct()
        .toList();
  }

  private static List<List<Integer>> joined(List<List<List<Integer>>> parts) {
    return parts.stream().flatMap(List::stream).distinct().toList();
  }
}
