package org.ngrcfmi.learn.internal.identify;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.internal.model.DrivenModel;

/** The terms of a twin and their weights. The linear terms come first. Immutable. */
final class Readout {
  /** A feature, as the dictionary numbers its factors, in one signal's step. */
  record Term(int signal, List<Integer> feature) {}

  final Dictionary dictionary;
  final List<Term> terms;
  final double[] weights;

  /** The slopes of the linear twin that this one grew from; null if it is that twin. */
  private final @Nullable Series slopes;

  private Readout(
      Dictionary dictionary, List<Term> terms, double[] weights, @Nullable Series slopes) {
    this.dictionary = dictionary;
    this.terms = terms;
    this.weights = weights;
    this.slopes = slopes;
  }

  /** The linear twin that stands still. */
  static Readout linear(Dictionary dictionary) {
    List<Term> terms = terms(dictionary, dictionary.linear());
    return new Readout(dictionary, terms, new double[terms.size()], null);
  }

  /** Each feature in the step of each signal that may have it. */
  static List<Term> terms(Dictionary dictionary, List<List<Integer>> features) {
    int signals = dictionary.taps.signals().size();
    return features.stream()
        .flatMap(
            feature ->
                IntStream.range(0, signals)
                    .filter(s -> dictionary.allows(s, feature))
                    .mapToObj(s -> new Term(s, feature)))
        .toList();
  }

  int linearTerms() {
    return terms(dictionary, dictionary.linear()).size();
  }

  List<Term> nonlinearTerms() {
    return terms.subList(linearTerms(), terms.size());
  }

  Readout with(double[] others) {
    return new Readout(dictionary, terms, others, slopes);
  }

  /** The same twin, with more terms whose weights are zero. */
  Readout plus(List<Term> more) {
    List<Term> all = Stream.concat(terms.stream(), more.stream()).toList();
    return new Readout(dictionary, all, Arrays.copyOf(weights, all.size()), slopes());
  }

  List<Segments.Column> columns() {
    Map<List<Integer>, Integer> features = features();
    return terms.stream()
        .map(t -> new Segments.Column(t.signal(), requireNonNull(features.get(t.feature()))))
        .toList();
  }

  /** The twin, with just the bounded features that it uses. */
  DrivenTwin twin() {
    Map<List<Integer>, Integer> features = features();
    double[][] table = new double[dictionary.taps.signals().size()][features.size()];
    List<Segments.Column> columns = columns();
    for (int i = 0; i < weights.length; i++) {
      table[columns.get(i).signal()][columns.get(i).feature()] = weights[i];
    }
    int width = dictionary.box.size();
    List<Integer> used =
        features.keySet().stream()
            .flatMap(List::stream)
            .filter(v -> v >= width)
            .distinct()
            .toList();
    Recordings data = dictionary.records.data;
    return new DrivenTwin(
        data.signals(),
        data.inputs(),
        data.step(),
        dictionary.taps.samples(),
        dictionary.taps.inputs(),
        dictionary.box,
        features.keySet().stream()
            .map(f -> f.stream().map(v -> v < width ? v : width + used.indexOf(v)).toList())
            .toList(),
        Series.of(table),
        slopes(),
        dictionary.changes,
        used.stream().map(v -> dictionary.bounded.get(v - width)).toList(),
        dictionary.records.saturations);
  }

  private Map<List<Integer>, Integer> features() {
    Map<List<Integer>, Integer> positions = new LinkedHashMap<>();
    terms.forEach(term -> positions.putIfAbsent(term.feature(), positions.size()));
    return positions;
  }

  private Series slopes() {
    if (slopes != null) {
      return slopes;
    }
    double[][] table = new double[dictionary.taps.signals().size()][dictionary.box.size()];
    for (int i = 0; i < weights.length; i++) {
      for (int v : terms.get(i).feature()) {
        table[terms.get(i).signal()][v] = weights[i] * DrivenModel.factor(dictionary.box.get(v));
      }
    }
    return Series.of(table);
  }
}
