package org.ngrcfmi.app.simulate;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ngrcfmi.data.CsvTable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Outliers;
import org.ngrcfmi.data.TimeHints;
import org.ngrcfmi.data.TimedTable;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.ssp.Assembly;
import org.ngrcfmi.ssp.Part.Pin;

/** Matches the columns of a table to inputs and tunable parameters. */
final class InputFile {
  private final TimedTable timed;
  private final CsvTable table;
  private final Assembly assembly;
  private final List<String> drivable;
  private final double[] times;

  private InputFile(Path file, TimeHints hints, Assembly assembly) throws IOException {
    this.assembly = assembly;
    drivable = assembly.namesOf(pin -> pin.variable().isDrivable() && !assembly.isConnected(pin));
    timed = TimedTable.read(file, hints, drivable, Notes::say);
    table = timed.table();
    times = finite("time", timed.times());
    for (int row = 1; row < times.length; row++) {
      if (times[row] < times[row - 1]) {
        throw error(row, "time goes backwards");
      }
    }
  }

  static Map<Pin, Trajectory> read(Path file, TimeHints hints, Assembly assembly) {
    try {
      return new InputFile(file, hints, assembly).trajectories();
    } catch (IOException e) {
      throw new InvalidInputException("cannot read " + file + ": " + e.getMessage(), e);
    }
  }

  private Map<Pin, Trajectory> trajectories() {
    Map<Pin, Trajectory> found = new LinkedHashMap<>();
    List<String> unused = new ArrayList<>();
    for (int column = 0; column < table.names().size(); column++) {
      String label = table.names().get(column);
      Optional<String> name = timed.isTime(column) ? Optional.empty() : match(label);
      if (name.isPresent()) {
        for (Assembly.Link link : assembly.resolve(name.get())) {
          found.put(link.pin(), trajectory(table.column(name.get()), link));
        }
      } else if (!timed.isTime(column) && !table.isParameter(column) && !label.isEmpty()) {
        unused.add(label);
      }
    }
    review(unused, found);
    return found;
  }

  /** Letter case may differ, unless the label is the exact name of some other variable. */
  private Optional<String> match(String label) {
    if (assembly.has(label)) {
      return Optional.of(label).filter(drivable::contains);
    }
    List<String> alike = drivable.stream().filter(label::equalsIgnoreCase).toList();
    return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
  }

  /** A column of unknown name is taken for a typing error while some input still has none. */
  private void review(List<String> unused, Map<Pin, Trajectory> found) {
    List<String> waiting =
        assembly.namesOf(
            pin ->
                pin.variable().causality() == Variable.Causality.INPUT
                    && !assembly.isConnected(pin)
                    && !found.containsKey(pin));
    for (String label : unused) {
      if (!assembly.has(label) && !(waiting.isEmpty() && !found.isEmpty())) {
        throw new InvalidInputException(
            table.file() + ": " + Names.unknown("input", label, drivable));
      }
    }
    if (found.isEmpty()) {
      throw new InvalidInputException(
          table.file() + ": no column names a free input or a tunable parameter");
    }
    if (!unused.isEmpty()) {
      Notes.say("these columns name no free input and are ignored: " + String.join(", ", unused));
    }
    if (!waiting.isEmpty()) {
      Notes.say(
          "these inputs have no column and keep their start values: " + String.join(", ", waiting));
    }
  }

  private Trajectory trajectory(int column, Assembly.Link link) {
    Variable variable = link.pin().variable();
    Fmu fmu = link.pin().part().fmu();
    if (variable.type() == Variable.Type.STRING) {
      throw new InvalidInputException(
          table.file()
              + ": '"
              + variable.name()
              + "' is a string, which only --start-values can set");
    }
    double[] values = Arrays.stream(plausible(column, variable)).map(link.toPin()).toArray();
    for (int row = 0; row < values.length; row++) {
      if (variable.type() != Variable.Type.REAL && !fmu.canHold(variable, values[row])) {
        throw error(
            row,
            "'"
                + variable.name()
                + "' takes whole numbers only, of its type "
                + fmu.typeName(variable));
      }
    }
    return new Trajectory(times, values, variable.isContinuous() && !timed.jumps(column));
  }

  private double[] finite(String name, double[] values) {
    for (int row = 0; row < values.length; row++) {
      if (!Double.isFinite(values[row])) {
        throw error(row, "'" + name + "' has no finite value");
      }
    }
    return values;
  }

  private double[] plausible(int column, Variable variable) {
    String name = table.names().get(column);
    double[] values = finite(name, timed.held(column, Notes::say));
    if (variable.type() == Variable.Type.REAL) {
      Arrays.stream(Outliers.sentinels(values))
          .findFirst()
          .ifPresent(
              row -> {
                throw error(
                    row,
                    "'%s' is %s, a logger's code for no reading; give a value, or delete the row"
                        .formatted(name, Numbers.plain(values[row])));
              });
      Arrays.stream(Outliers.spikes(values))
          .findFirst()
          .ifPresent(
              row ->
                  Notes.say(
                      "%s, line %s: '%s' is %s, far from all other values; it is used as it is"
                          .formatted(
                              table.file(), table.line(row), name, Numbers.plain(values[row]))));
    }
    return values;
  }

  private InvalidInputException error(int row, String problem) {
    return new InvalidInputException(table.file() + ", line " + table.line(row) + ": " + problem);
  }
}
