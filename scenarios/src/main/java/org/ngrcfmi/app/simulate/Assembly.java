package org.ngrcfmi.app.simulate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.ngrcfmi.app.simulate.Part.Pin;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.ModelDescription.Experiment;
import org.ngrcfmi.fmi.Variable;

/** What is simulated: a lone FMU, or the components of a system with their connections. */
final class Assembly {
  /** A connection between two components. */
  record Wire(Pin from, Pin to) {}

  final List<Part> parts = new ArrayList<>();
  final List<Wire> wires = new ArrayList<>();

  /** Every name that users may give. A system's own connector may stand for several variables. */
  final Map<String, List<Pin>> names = new LinkedHashMap<>();

  Experiment experiment = new Experiment(null, null, null, null);

  /** Whether {@code experiment.stepSize} is how often components must talk, whatever the output. */
  boolean coupled;

  void addLoneFmu(Path file) {
    experiment = add(Fmu.open(file), "").fmu.description().defaultExperiment();
  }

  Part add(Fmu fmu, String prefix) {
    Part part = new Part(fmu, prefix);
    parts.add(part);
    for (Variable variable : fmu.description().variables()) {
      names.putIfAbsent(prefix + variable.name(), List.of(new Pin(part, variable)));
    }
    return part;
  }

  List<Pin> resolve(String name) {
    List<Pin> pins = names.get(name);
    if (pins == null) {
      throw new InvalidInputException(Names.unknown("variable", name, names.keySet()));
    }
    return pins;
  }

  List<String> namesOf(Predicate<Pin> wanted) {
    return names.keySet().stream().filter(name -> wanted.test(resolve(name).get(0))).toList();
  }

  boolean isConnected(Pin input) {
    return wires.stream().anyMatch(wire -> wire.to().equals(input));
  }

  void close() {
    parts.forEach(Part::close);
  }
}
