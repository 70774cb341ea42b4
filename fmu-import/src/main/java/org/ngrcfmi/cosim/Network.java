package org.ngrcfmi.cosim;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.internal.Wiring;

/** Models and what flows between them, and the place of each value in a frame. */
final class Network {
  /** A variable of the model at some position. */
  record Pin(int model, String variable) {}

  /** What an input gets: an output, a signal, or their sum. */
  record Feed(@Nullable Pin source, int signal) {}

  private record Bounds(Pin pin, double lower, double upper) {}

  final List<Model> models = new ArrayList<>();
  final List<Signal> signals = new ArrayList<>();
  final Map<Pin, Feed> feeds = new LinkedHashMap<>();
  private final List<Pin> observed = new ArrayList<>();
  private final List<Bounds> bounds = new ArrayList<>();
  private final Set<Pin> read = new LinkedHashSet<>();
  private final Map<Pin, Integer> cells = new HashMap<>();

  void add(Model model) {
    if (models.contains(model)) {
      throw new IllegalArgumentException(model.name() + " was added twice");
    }
    models.add(model);
  }

  Pin pin(Model model, String variable) {
    int position = models.indexOf(model);
    if (position < 0) {
      throw new IllegalArgumentException(model.name() + " has not been added");
    }
    return new Pin(position, variable);
  }

  void feed(Pin target, @Nullable Pin source, @Nullable Signal signal) {
    if (feeds.containsKey(target)) {
      String model = models.get(target.model()).name();
      throw new InvalidModelException(
          "input '" + target.variable() + "' of " + model + " has two sources");
    }
    feeds.put(target, new Feed(source, signal == null ? Wiring.NONE : signals.size()));
    if (signal != null) {
      signals.add(signal);
    }
    if (source != null) {
      read.add(source);
    }
  }

  void observe(Pin pin) {
    observed.add(pin);
    read.add(pin);
  }

  void bound(Pin pin, double lower, double upper) {
    bounds.add(
        new Bounds(pin, Math.max(lower, -Double.MAX_VALUE), Math.min(upper, Double.MAX_VALUE)));
    read.add(pin);
  }

  /** Lays out a frame. */
  Wiring wire(Order order) {
    int stride = signalCell(signals.size());
    List<Wiring.Stage> stages = new ArrayList<>();
    List<List<String>> outputs = new ArrayList<>();
    for (int model = 0; model < models.size(); model++) {
      outputs.add(placeOutputs(model));
    }
    int firstOutput = Wiring.FIRST_VALUE;
    for (int model = 0; model < models.size(); model++) {
      stages.add(new Wiring.Stage(links(model, order, stride), outputs.get(model), firstOutput));
      firstOutput += outputs.get(model).size();
    }
    List<Wiring.Guard> guards =
        bounds.stream()
            .map(b -> new Wiring.Guard(b.pin().variable(), cell(b.pin()), b.lower(), b.upper()))
            .toList();
    return new Wiring(stride, List.copyOf(stages), guards);
  }

  /** Valid after {@link #wire}. */
  int[] observedCells() {
    return observed.stream().mapToInt(this::cell).toArray();
  }

  int signalCell(int signal) {
    return signal == Wiring.NONE ? Wiring.NONE : Wiring.FIRST_VALUE + read.size() + signal;
  }

  private List<String> placeOutputs(int model) {
    List<String> names = new ArrayList<>();
    for (Pin pin : read) {
      if (pin.model() == model) {
        cells.put(pin, Wiring.FIRST_VALUE + cells.size());
        names.add(pin.variable());
      }
    }
    return names;
  }

  private List<Wiring.Link> links(int model, Order order, int stride) {
    List<Wiring.Link> links = new ArrayList<>();
    feeds.forEach(
        (target, feed) -> {
          if (target.model() == model) {
            links.add(link(target, feed, order, stride));
          }
        });
    return links;
  }

  private Wiring.Link link(Pin target, Feed feed, Order order, int stride) {
    Pin source = feed.source();
    int signal = signalCell(feed.signal());
    if (source == null) {
      return new Wiring.Link(target.variable(), signal, Wiring.NONE);
    }
    boolean sameStep = order == Order.GAUSS_SEIDEL && source.model() < target.model();
    return new Wiring.Link(target.variable(), cell(source) + (sameStep ? stride : 0), signal);
  }

  private int cell(Pin pin) {
    return cells.getOrDefault(pin, Wiring.NONE);
  }
}
