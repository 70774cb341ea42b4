package org.ngrcfmi.app.plants;

import static org.ngrcfmi.export.internal.Variable.real;

import java.util.ArrayList;
import java.util.List;
import org.ngrcfmi.export.internal.FmuModel;
import org.ngrcfmi.export.internal.Variable;
import org.ngrcfmi.export.internal.Variable.Role;

/**
 * The variables of a plant whose equations are in {@code src/main/c/NAME.c}. Each state gets a
 * derivative, a force input that is added to it, and a start parameter.
 */
record OdePlant(
    String name,
    String description,
    double step,
    double stopTime,
    List<State> states,
    List<Variable> others) {

  record State(String name, double start, String unit, String rateUnit, String description) {}

  static final OdePlant POWER_SYSTEM =
      new OdePlant(
          "PowerSystem",
          "A small power system whose voltage collapses as reactive demand rises",
          0.05,
          100,
          List.of(
              new State("delta_m", 0.17, "rad", "rad/s", "Generator rotor angle"),
              new State("omega", 0.05, "rad/s", "rad/s2", "Generator rotor speed"),
              new State("delta", 0.05, "rad", "rad/s", "Load voltage angle"),
              new State("V", 0.83, "1", "1/s", "Load voltage, per unit")),
          List.of(
              real("Q1", Role.INPUT, 2.9894, "1", "Reactive power demand, per unit"),
              constant("M", 0.01464, "Generator inertia"),
              constant("d_m", 0.05, "Generator damping"),
              constant("P_m", 1, "Mechanical power"),
              constant("E_m", 1.05, "Generator voltage"),
              constant("Y_m", 5, "Admittance from generator to load"),
              constant("E_0", 1, "Voltage of the infinite bus"),
              constant("Y_0", 3.33, "Admittance from infinite bus to load"),
              constant("theta_0", 0, "Angle of that admittance"),
              constant("C", 3.5, "Capacitor at the load"),
              constant("P_0", 0.6, "Constant real power of the motor"),
              constant("Q_0", 1.3, "Constant reactive power of the motor"),
              constant("P_1", 0, "Real power demand"),
              constant("K_pw", 0.4, "Real power of the motor by frequency"),
              constant("K_pv", 0.3, "Real power of the motor by voltage"),
              constant("K_qw", -0.03, "Reactive power of the motor by frequency"),
              constant("K_qv", -2.8, "Reactive power of the motor by voltage"),
              constant("K_qv2", 2.1, "Reactive power of the motor by squared voltage"),
              constant("T", 8.5, "Time constant of the motor")));

  static final OdePlant LORENZ =
      new OdePlant(
          "Lorenz",
          "The Lorenz system",
          0.005,
          25,
          List.of(
              new State("x", 1, "1", "1/s", "Rate of convection"),
              new State("y", 1, "1", "1/s", "Horizontal temperature difference"),
              new State("z", 100, "1", "1/s", "Distortion of the vertical temperature profile")),
          List.of(
              real("rho", Role.INPUT, 100.5, "1", "Relative Rayleigh number"),
              constant("sigma", 10, "Prandtl number"),
              constant("beta", 8.0 / 3, "Geometric factor")));

  static final OdePlant COMPRESSOR =
      new OdePlant(
          "Compressor",
          "A compressor that surges when its throttle closes too far",
          0.1,
          200,
          List.of(
              new State("flow", 0.3, "1", "1/s", "Mass flow coefficient"),
              new State("pressure", 0.4, "1", "1/s", "Pressure rise coefficient of the plenum")),
          List.of(
              real("throttle", Role.INPUT, 0.68, "1", "Opening of the throttle"),
              constant("B", 0.8, "Greitzer's stability parameter"),
              constant("psi_0", 0.3, "Pressure rise at zero flow"),
              constant("H", 0.18, "Half the height of the characteristic"),
              constant("W", 0.25, "Half the width of the characteristic")));

  /** The textbook reactor that Seborg, Edgar, Mellichamp and Doyle use, with time in seconds. */
  static final OdePlant REACTOR =
      new OdePlant(
          "Reactor",
          "A cooled stirred tank whose exothermic reaction can run away",
          0.5,
          600,
          List.of(
              new State("Ca", 0.87725, "mol/l", "mol/(l.s)", "Concentration of the reactant"),
              new State("T", 324.475, "K", "K/s", "Reactor temperature")),
          List.of(
              real("Tc", Role.INPUT, 300, "K", "Coolant temperature"),
              constant("q", 100.0 / 60, "Feed flow in l/s"),
              constant("V", 100, "Volume in l"),
              constant("rho", 1000, "Density in g/l"),
              constant("Cp", 0.239, "Heat capacity in J/(g.K)"),
              constant("dH", 5e4, "Heat of reaction in J/mol"),
              constant("ER", 8750, "Activation temperature in K"),
              constant("k0", 7.2e10 / 60, "Pre-exponential factor in 1/s"),
              constant("UA", 5e4 / 60, "Heat transfer to the coolant in W/K"),
              constant("Caf", 1, "Feed concentration in mol/l"),
              constant("Tf", 350, "Feed temperature in K")));

  FmuModel model() {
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
    variables.addAll(others);
    return new FmuModel(name, description, step, stopTime, variables);
  }

  /** A C header that names the value references of {@link #model}. */
  String referencesHeader() {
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

  private static Variable constant(String name, double value, String description) {
    return real(name, Role.PARAMETER, value, "", description);
  }
}
