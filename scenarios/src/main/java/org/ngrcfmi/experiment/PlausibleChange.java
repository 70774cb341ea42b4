package org.ngrcfmi.experiment;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.Unit;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.track.trial.Parameter;

/**
 * How far a real plant may differ from its model in a parameter. That is a tenth, except on a scale
 * whose zero lies far below anything that the plant sees: a tenth of 288 K would freeze an inlet.
 */
final class PlausibleChange {
  /**
   * The share of an absolute temperature or pressure: 6 K at room temperature, and about what the
   * weather does to the air.
   */
  private static final double ABSOLUTE = 0.02;

  private static final List<Integer> KELVIN = List.of(0, 0, 0, 0, 1, 0, 0);
  private static final List<Integer> PASCAL = List.of(1, -1, -2, 0, 0, 0, 0);

  /** Units that an FMU may name without defining them. */
  private static final Map<String, Unit> USUAL =
      Map.of(
          "K",
          new Unit(KELVIN, 1, 0),
          "degC",
          new Unit(KELVIN, 1, 273.15),
          "Pa",
          new Unit(PASCAL, 1, 0),
          "hPa",
          new Unit(PASCAL, 1e2, 0),
          "kPa",
          new Unit(PASCAL, 1e3, 0),
          "bar",
          new Unit(PASCAL, 1e5, 0),
          "MPa",
          new Unit(PASCAL, 1e6, 0));

  /**
   * Less is taken for a difference. More is an activation temperature, or a modulus of elasticity.
   */
  private static final Band TEMPERATURES = new Band("K", 150, 3000);

  private static final Band PRESSURES = new Band("Pa", 5e4, 5e7);

  private static final Pattern DIFFERENCE =
      Pattern.compile("(?s)(.*\\.)?d[pT].*|(?i:.*(delta|difference|drop|rise\\b|loss).*)");

  /** What a temperature without a unit is called, and where it then lies if it is in kelvin. */
  private static final Pattern TEMPERATURE =
      Pattern.compile("(?s)(\\S*\\.)?T\\w* |(?i:.*(temperature|\\btemp).*)");

  private static final Band UNLABELLED = new Band("K", 230, 700);

  private PlausibleChange() {}

  /**
   * In the variable's own unit. With {@code guess}, its name and description stand in for a unit
   * that it lacks.
   */
  static double of(Fmu fmu, Variable variable, double value, boolean guess) {
    double usual = Parameter.CHANGE * Math.abs(value);
    String words = variable.name() + " " + variable.description();
    Unit unit =
        guess
                && variable.unit().isEmpty()
                && UNLABELLED.excess(value) == 0
                && TEMPERATURE.matcher(words).matches()
            ? USUAL.get("K")
            : USUAL.getOrDefault(variable.unit(), fmu.units().get(variable.unit()));
    if (unit == null || DIFFERENCE.matcher(words).matches()) {
      return usual;
    }
    double absolute = unit.factor() * value + unit.offset();
    List<Integer> dimension = unit.exponents().subList(0, KELVIN.size());
    return (dimension.equals(KELVIN) && TEMPERATURES.excess(absolute) == 0)
            || (dimension.equals(PASCAL) && PRESSURES.excess(absolute) == 0)
        ? Math.min(usual, ABSOLUTE * absolute / unit.factor())
        : usual;
  }
}
