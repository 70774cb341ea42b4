package org.ngrcfmi.export;

import static java.util.Objects.requireNonNull;
import static org.ngrcfmi.export.internal.Variable.real;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ngrcfmi.export.internal.Archive;
import org.ngrcfmi.export.internal.FmuModel;
import org.ngrcfmi.export.internal.NativeBuild;
import org.ngrcfmi.export.internal.Variable;
import org.ngrcfmi.export.internal.Variable.Role;

/**
 * A plant FMU from an ordinary differential equation in C. Each state gets a derivative, a force
 * input that is added to it, and a start parameter.
 */
public record OdeFmu(
    String name,
    String description,
    double step,
    double stopTime,
    List<State> states,
    List<Setting> others) {

  /** A state, which is also an output. */
  public record State(
      String name, double start, String unit, String rateUnit, String description) {}

  /** An input or a parameter. */
  public record Setting(
      String name, boolean input, double start, String unit, String description) {}

  /**
   * Compiles the plant and writes its FMU.
   *
   * @param equations C that includes {@code ode.h} and defines its two functions
   * @param work a folder that caches the libraries
   * @param strict whether the compiler's warnings are errors
   */
  public void write(String equations, Path work, boolean strict, Path file) throws IOException {
    Archive sources =
        NativeBuild.fmiLayer().put("references.h", referencesHeader()).put(name + ".c", equations);
    for (String shared : List.of("ode.h", "ode.c")) {
      try (InputStream in = requireNonNull(OdeFmu.class.getResourceAsStream(shared))) {
        sources.put(shared, in.readAllBytes());
      }
    }
    model().pack(NativeBuild.compile(sources, work, strict), new Archive()).writeZip(file);
  }

  private FmuModel model() {
    List<Variable> variables = new ArrayList<>();
    for (State s : states) {
      variables.add(real(s.name, Role.STATE, s.start, s.unit, s.description));
    }
    for (State s : states) {
      variables.add(real("der(" + s.name + ")", Role.DERIVATIVE, 0, s.rateUnit, ""));
    }
    for (State s : states) {
      String purpose = "Force added to the derivative of " + s.name;
      variables.add(real("F_" + s.name, Role.INPUT, 0, s.rateUnit, purpose));
    }
    for (State s : states) {
      String purpose = "Start value of " + s.name;
      variables.add(real(s.name + "_start", Role.PARAMETER, s.start, s.unit, purpose));
    }
    others.forEach(
        o ->
            variables.add(
                real(
                    o.name,
                    o.input ? Role.INPUT : Role.PARAMETER,
                    o.start,
                    o.unit,
                    o.description)));
    return new FmuModel(name, description, step, stopTime, variables);
  }

  /** A C header that names the value references of {@link #model}. */
  private String referencesHeader() {
    List<Variable> variables = model().variables();
    StringBuilder header = new StringBuilder("/* Generated from the variable table. */\nenum {\n");
    for (int reference = 0; reference < variables.size(); reference++) {
      if (variables.get(reference).role() != Role.DERIVATIVE) {
        header.append("  REF_" + variables.get(reference).name() + " = " + reference + ",\n");
      }
    }
    String first = states.get(0).name;
    return header
        .append("  FIRST_FORCE = REF_F_" + first + ",\n")
        .append("  FIRST_START = REF_" + first + "_start,\n")
        .append("  STATE_COUNT = " + states.size() + ",\n")
        .append("  VARIABLE_COUNT = " + variables.size() + "\n};\n")
        .toString();
  }
}
