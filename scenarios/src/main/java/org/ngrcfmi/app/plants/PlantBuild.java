package org.ngrcfmi.app.plants;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.ngrcfmi.export.OdeFmu;
import org.ngrcfmi.export.OdeFmu.Setting;
import org.ngrcfmi.export.OdeFmu.State;

/** Builds the shipped plants, whose equations are in {@code src/main/c}, during the Maven build. */
public final class PlantBuild {
  private static final OdeFmu POWER_SYSTEM =
      new OdeFmu(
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
              new Setting("Q1", true, 2.9894, "1", "Reactive power demand, per unit"),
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

  private static final OdeFmu LORENZ =
      new OdeFmu(
          "Lorenz",
          "The Lorenz system",
          0.005,
          25,
          List.of(
              new State("x", 1, "1", "1/s", "Rate of convection"),
              new State("y", 1, "1", "1/s", "Horizontal temperature difference"),
              new State("z", 100, "1", "1/s", "Distortion of the vertical temperature profile")),
          List.of(
              new Setting("rho", true, 100.5, "1", "Relative Rayleigh number"),
              constant("sigma", 10, "Prandtl number"),
              constant("beta", 8.0 / 3, "Geometric factor")));

  private static final OdeFmu COMPRESSOR =
      new OdeFmu(
          "Compressor",
          "A compressor that surges when its throttle closes too far",
          0.1,
          200,
          List.of(
              new State("flow", 0.3, "1", "1/s", "Mass flow coefficient"),
              new State("pressure", 0.4, "1", "1/s", "Pressure rise coefficient of the plenum")),
          List.of(
              new Setting("throttle", true, 0.68, "1", "Opening of the throttle"),
              constant("B", 0.8, "Greitzer's stability parameter"),
              constant("psi_0", 0.3, "Pressure rise at zero flow"),
              constant("H", 0.18, "Half the height of the characteristic"),
              constant("W", 0.25, "Half the width of the characteristic")));

  /** The textbook reactor that Seborg, Edgar, Mellichamp and Doyle use, with time in seconds. */
  private static final OdeFmu REACTOR =
      new OdeFmu(
          "Reactor",
          "A cooled stirred tank whose exothermic reaction can run away",
          0.5,
          600,
          List.of(
              new State("Ca", 0.87725, "mol/l", "mol/(l.s)", "Concentration of the reactant"),
              new State("T", 324.475, "K", "K/s", "Reactor temperature")),
          List.of(
              new Setting("Tc", true, 300, "K", "Coolant temperature"),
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

  private static final OdeFmu HOUSE =
      new OdeFmu(
          "House",
          "A house with a heat pump, radiators and heavy walls",
          900,
          604_800,
          List.of(
              new State("T", 294, "K", "K/s", "Room temperature"),
              new State("Tw", 293, "K", "K/s", "Temperature of the walls"),
              new State("Tr", 305, "K", "K/s", "Temperature of the radiators")),
          List.of(
              new Setting("power", true, 1.2, "kW", "Electric power of the heat pump"),
              new Setting("Tout", true, 277, "K", "Outdoor temperature"),
              new Setting("sun", true, 300, "W/m2", "Sunshine"),
              constant("UA", 140, "Heat loss from the room in W/K"),
              constant("Gw", 900, "Heat transfer to the walls in W/K"),
              constant("G", 400, "Heat transfer from the radiators in W/K")));

  private PlantBuild() {}

  /**
   * Arguments: the C source folder, a work folder, the class folder, and {@code true} if warnings
   * are errors.
   */
  public static void main(String[] args) throws IOException {
    Path resources = Path.of(args[2], PlantBuild.class.getPackageName().replace('.', '/'));
    for (OdeFmu plant : List.of(POWER_SYSTEM, LORENZ, COMPRESSOR, REACTOR, HOUSE)) {
      plant.write(
          Files.readString(Path.of(args[0], plant.name() + ".c")),
          Path.of(args[1]),
          Boolean.parseBoolean(args[3]),
          resources.resolve(plant.name() + ".fmu"));
    }
  }

  private static Setting constant(String name, double value, String description) {
    return new Setting(name, false, value, "", description);
  }
}
