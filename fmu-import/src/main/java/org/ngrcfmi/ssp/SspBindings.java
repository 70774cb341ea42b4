package org.ngrcfmi.ssp;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.ssp.Part.Pin;

/** Turns SSP parameter bindings into start values; a later one replaces an earlier. */
final class SspBindings {
  private static final String SET_TYPE = "application/x-ssp-parameter-set";

  private final Assembly assembly;
  private final Consumer<String> notes;
  private final UnaryOperator<XmlElement> readSource;

  /** {@code readSource} gives the root of the file that a binding names. */
  SspBindings(Assembly assembly, UnaryOperator<XmlElement> readSource, Consumer<String> notes) {
    this.notes = notes;
    this.assembly = assembly;
    this.readSource = readSource;
  }

  /** Applies the bindings of a component or a system, whose variables begin with {@code prefix}. */
  void apply(XmlElement owner, String prefix) {
    for (XmlElement binding : owner.find("ParameterBindings", "ParameterBinding")) {
      for (XmlElement set : sets(binding)) {
        if (!set.name().equals("ParameterSet")) {
          throw set.error("this is not a parameter set");
        }
        for (XmlElement parameter : set.find("Parameters", "Parameter")) {
          bind(prefix + binding.attribute("prefix", "") + parameter.required("name"), parameter);
        }
      }
    }
  }

  private List<XmlElement> sets(XmlElement binding) {
    if (!binding.attribute("type", SET_TYPE).equals(SET_TYPE)) {
      throw binding.unsupported("parameter sources of type " + binding.required("type"));
    }
    if (!binding.find("ParameterMapping").isEmpty()) {
      throw binding.unsupported("parameter mappings");
    }
    if (binding.attribute("source", "").isEmpty()) {
      return binding.find("ParameterValues", "*");
    }
    if (binding.attribute("sourceBase", "SSD").equals("component")) {
      throw binding.unsupported("parameter files inside components");
    }
    return List.of(readSource.apply(binding));
  }

  private void bind(String name, XmlElement parameter) {
    if (!assembly.has(name)) {
      // One parameter set may serve several systems, so this is no error.
      notes.accept(
          parameter.place()
              + ": ignoring "
              + Names.unknown("parameter", name, assembly.names.keySet()));
      return;
    }
    XmlElement value =
        parameter.children().stream()
            .findFirst()
            .orElseThrow(() -> parameter.error(name + " has no value"));
    if (value.name().equals("Binary")) {
      throw value.unsupported("binary parameters");
    }
    for (Pin pin : assembly.resolve(name)) {
      String unit = value.attribute("unit", "");
      String own = pin.variable().unit();
      if (!unit.isEmpty() && !own.isEmpty() && !unit.equals(own)) {
        throw value.unsupported("unit conversions (here from " + unit + " to " + own + ")");
      }
      pin.part().settings().start(pin.name(), value.required("value"));
    }
  }
}
