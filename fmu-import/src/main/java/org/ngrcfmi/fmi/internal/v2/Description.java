package org.ngrcfmi.fmi.internal.v2;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.ngrcfmi.fmi.Binding;
import org.ngrcfmi.fmi.InstanceSettings;
import org.ngrcfmi.fmi.ModelDescription;
import org.ngrcfmi.fmi.Unit;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.fmi.internal.binary.Binaries;

/** An FMI 2.0 model description. */
final class Description implements Binding.Declaration {
  private record Storage(Variable.Type type, long reference) {
    static Storage of(Variable variable) {
      return new Storage(variable.type().storage(), variable.valueReference());
    }
  }

  private final ModelDescription description;
  private final Map<String, Unit> units;
  private final Map<Storage, Variable> originals = new HashMap<>();
  private final Map<String, String> indices = new HashMap<>();
  private final Map<String, String> dependencies;
  private final Set<String> relative;

  /**
   * {@code dependencies} has the attribute of that name by the index of each output that has it,
   * and {@code relative} the names of the relative quantities.
   */
  Description(
      ModelDescription description,
      Map<String, Unit> units,
      Map<String, String> dependencies,
      Set<String> relative) {
    this.description = description;
    this.units = units;
    this.dependencies = dependencies;
    this.relative = relative;
    int index = 0;
    for (Variable variable : description.variables()) {
      originals.putIfAbsent(Storage.of(variable), variable);
      indices.putIfAbsent(variable.name(), Integer.toString(++index));
    }
  }

  @Override
  public ModelDescription description() {
    return description;
  }

  @Override
  public Map<String, Unit> units() {
    return units;
  }

  @Override
  public String typeName(Variable variable) {
    String name = variable.type().name();
    return name.charAt(0) + name.substring(1).toLowerCase(Locale.ROOT);
  }

  @Override
  public boolean isRelative(Variable variable) {
    return relative.contains(variable.name());
  }

  @Override
  public boolean feedsThrough(Variable input, Variable output) {
    String declared = dependencies.get(indices.get(output.name()));
    // A tunable parameter is in no list of dependencies.
    return declared == null
        || input.causality() != Variable.Causality.INPUT
        || List.of(declared.split("\\s+", -1)).contains(indices.get(input.name()));
  }

  @Override
  public Variable original(Variable variable) {
    return originals.getOrDefault(Storage.of(variable), variable);
  }

  @Override
  public Binding.Calls instantiate(Binaries binaries, InstanceSettings settings) {
    return new InstanceCalls(binaries, description, settings);
  }
}
