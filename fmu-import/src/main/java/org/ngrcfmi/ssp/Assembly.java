package org.ngrcfmi.ssp;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.Scratch;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.ModelDescription.Experiment;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.ssp.Part.Pin;

/** The components of an SSP system with their connections, or a lone FMU. No code is loaded yet. */
public final class Assembly implements AutoCloseable {
  /** A connection between two components. */
  public record Wire(Pin from, Pin to) {}

  final List<Part> parts = new ArrayList<>();
  final List<Wire> wires = new ArrayList<>();

  /** Every name that users may give. A system's own connector may stand for several variables. */
  final Map<String, List<Pin>> names = new LinkedHashMap<>();

  Experiment experiment = new Experiment(null, null, null, null);
  private @Nullable Scratch unpacked;

  private Assembly() {}

  /** Opens an SSP package or an FMU. {@code notes} receives remarks on what is ignored. */
  public static Assembly open(Path file, Consumer<String> notes) throws IOException {
    var assembly = new Assembly();
    try {
      if (SspReader.accepts(file)) {
        assembly.unpacked = Scratch.create();
        new SspReader(file, assembly.unpacked.folder(), assembly).read(notes);
      } else {
        assembly.experiment =
            assembly.add(Fmu.open(file), "").fmu().description().defaultExperiment();
      }
      return assembly;
    } catch (RuntimeException e) {
      assembly.close();
      throw e;
    }
  }

  public List<Part> parts() {
    return List.copyOf(parts);
  }

  public List<Wire> wires() {
    return List.copyOf(wires);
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
  public List<Pin> resolve(String name) {
    List<Pin> pins = names.get(name);
    if (pins == null) {
      throw new InvalidInputException(Names.unknown("variable", name, names.keySet()));
    }
    return pins;
  }

  public List<String> namesOf(Predicate<Pin> wanted) {
    return names.keySet().stream().filter(name -> wanted.test(resolve(name).get(0))).toList();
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

  Part add(Fmu fmu, String prefix) {
    Part part = new Part(fmu, prefix);
    parts.add(part);
    for (Variable variable : fmu.description().variables()) {
      names.putIfAbsent(prefix + variable.name(), List.of(new Pin(part, variable)));
    }
    return part;
  }
}
