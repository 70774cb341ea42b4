package org.ngrcfmi.ssp;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.Scratch;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.ModelDescription.Experiment;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.fmi.internal.ArrayText;
import org.ngrcfmi.ssp.Part.Pin;

/** The components of an SSP system with their connections, or a lone FMU. No code is loaded yet. */
public final class Assembly implements AutoCloseable {
  /** A connection between two components, through any systems between them. */
  record Wire(Pin from, Pin to, @Nullable DoubleUnaryOperator conversion) {}

  /** A variable that a name stands for, and how values get from the name to it and back. */
  public static final class Link {
    private final Pin pin;
    private final Conversion conversion;
    private final boolean towardsPin;

    /** {@code towardsPin} says which way the conversion is meant. */
    Link(Pin pin, Conversion conversion, boolean towardsPin) {
      this.pin = pin;
      this.conversion = conversion.suitedTo(pin);
      this.towardsPin = towardsPin;
    }

    public Pin pin() {
      return pin;
    }

    public DoubleUnaryOperator toPin() {
      return towardsPin ? forward() : conversion.backward(pin.variable().items());
    }

    public DoubleUnaryOperator fromPin() {
      return towardsPin ? conversion.backward(pin.variable().items()) : forward();
    }

    void start(String value) {
      pin.part()
          .start(
              pin.name(),
              towardsPin
                  ? conversion.apply(value)
                  : conversion.undo(value, pin.variable().items()));
    }

    /** For values that pass through {@code first} on their way to the pin. */
    Link after(Conversion first) {
      return new Link(pin, first.then(conversion), true);
    }

    private DoubleUnaryOperator forward() {
      return conversion.forward(pin.variable().items(), pin.variable().items());
    }
  }

  final List<Part> parts = new ArrayList<>();
  final List<Wire> wires = new ArrayList<>();

  /**
   * Every name that users may give. One may stand for several variables: a system's own connector,
   * or the same name in elements whose own names hold dots.
   */
  final Map<String, List<Link>> names = new LinkedHashMap<>();

  /** The names of each array's elements. */
  final Map<String, List<String>> arrays = new HashMap<>();

  Experiment experiment = new Experiment(null, null, null, null);
  private @Nullable Scratch unpacked;

  private Assembly() {}

  /**
   * Opens an SSP package or an FMU. {@code startValues} take precedence over the package's own, and
   * {@code notes} receives remarks on what is ignored.
   */
  public static Assembly open(Path file, Map<String, String> startValues, Consumer<String> notes)
      throws IOException {
    var assembly = new Assembly();
    try {
      if (SspReader.accepts(file)) {
        assembly.unpacked = Scratch.create();
        new SspReader(file, assembly.unpacked.folder(), assembly).read(startValues, notes);
      } else {
        assembly.experiment =
            assembly.add(Fmu.open(file, startValues), "").fmu().description().defaultExperiment();
      }
      startValues.forEach(assembly::start);
      assembly.parts.forEach(Part::applyStartValues);
      return assembly;
    } catch (RuntimeException e) {
      assembly.close();
      throw e;
    }
  }

  public List<Part> parts() {
    return List.copyOf(parts);
  }

  public Experiment experiment() {
    return experiment;
  }

  /** Whether the experiment's step is how often components must talk, whatever the output. */
  public boolean isSystem() {
    return unpacked != null;
  }

  public boolean has(String name) {
    return names.containsKey(name);
  }

  /** The variables that a name such as {@code plant.T} stands for. */
  public List<Link> resolve(String name) {
    List<Link> links = names.get(name);
    if (links == null) {
      throw new InvalidInputException(Names.unknown("variable", name, names.keySet()));
    }
    return List.copyOf(links);
  }

  /** The names of an array's elements, or else the name itself. */
  public List<String> expand(String name) {
    return arrays.getOrDefault(name, List.of(name));
  }

  void start(String name, String value) {
    List<String> elements = arrays.get(name);
    if (elements == null) {
      resolve(name).forEach(link -> link.start(value));
    } else {
      List<String> values = ArrayText.split(name, value, elements.size());
      for (int i = 0; i < values.size(); i++) {
        start(elements.get(i), values.get(i));
      }
    }
  }

  public List<String> namesOf(Predicate<Pin> wanted) {
    return names.keySet().stream().filter(name -> wanted.test(resolve(name).get(0).pin())).toList();
  }

  public boolean isConnected(Pin input) {
    return wires.stream().anyMatch(wire -> wire.to().equals(input));
  }

  @Override
  public void close() {
    parts.forEach(Part::close);
    if (unpacked != null) {
      unpacked.close();
    }
  }

  void name(String name, Link link) {
    names.computeIfAbsent(name, any -> new ArrayList<>(1)).add(link);
  }

  Part add(Fmu fmu, String prefix) {
    Part part = new Part(fmu, prefix);
    parts.add(part);
    for (Variable variable : fmu.description().variables()) {
      name(
          prefix + variable.name(),
          new Link(new Pin(part, fmu.variable(variable.name())), Conversion.NONE, true));
      String array = variable.name().replaceFirst("\\[[\\d,]+]$", "");
      if (!fmu.elements(array).isEmpty()) {
        arrays.computeIfAbsent(
            prefix + array,
            any -> fmu.elements(array).stream().map(element -> prefix + element.name()).toList());
      }
    }
    return part;
  }
}
