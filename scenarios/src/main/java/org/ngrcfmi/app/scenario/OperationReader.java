package org.ngrcfmi.app.scenario;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Duty;
import org.ngrcfmi.control.Levels;
import org.ngrcfmi.control.Operation;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.export.ControllerFmu;

/** Reads how a plant is run: its duty, its preview, its costs and its staged actuators. */
record OperationReader(Node plant, Node goal, PlantVariables variables, @Nullable Duty duty) {
  /** A column may be spelled in another letter case, or with spaces for underscores. */
  OperationReader {
    if (duty != null) {
      List<String> known = knownColumns(plant, goal, variables);
      List<String> written = duty.columns();
      duty =
          new Duty(
              written.stream().map(name -> spelled(name, known, written)).toList(), duty.rows());
    }
  }

  private static String spelled(String column, List<String> known, List<String> written) {
    List<String> alike = known.stream().filter(column.replace(' ', '_')::equalsIgnoreCase).toList();
    return alike.size() == 1 && !written.contains(alike.get(0)) ? alike.get(0) : column;
  }

  /**
   * The plant's inputs that the duty has, and that are no loads. They are measured disturbances,
   * even if they are not named as such.
   */
  List<String> dutyInputs() {
    return columns().stream()
        .filter(
            column ->
                !ownColumns(goal).contains(column)
                    && !plant.get("loads").entries().containsKey(column))
        .toList();
  }

  /** Where the duty has a variable, if it moves there. */
  Optional<Spread> spread(String column) {
    return duty == null ? Optional.empty() : duty.spread(column);
  }

  /** Refuses a column that means nothing, and edges that cross. */
  void check() {
    List<String> known = knownColumns(plant, goal, variables);
    for (String column : columns()) {
      if (!known.contains(column)) {
        throw goal.get("duty").complaint(Names.unknown("column", column, known));
      }
      if (plant.get("inputs").entries().containsKey(column)) {
        throw goal.get("duty")
            .complaint("the duty moves '" + column + "', which plant.inputs holds");
      }
    }
    goal.get("keep").entries().forEach(this::requireUncrossed);
  }

  Operation read(List<Levels> levels, List<String> weather) {
    Operation operation =
        goal.get("preview")
            .checked(
                () -> Operation.STEADY.withPreview(goal.get("preview").or(0.0, Node::nonNegative)))
            .minimising(PlantSettings.names(goal.get("minimise")))
            .withLevels(levels)
            .withWeather(weather);
    return duty == null ? operation : goal.get("duty").checked(() -> operation.withDuty(duty));
  }

  /** An actuator's levels: those that are given, or those of its type. */
  Optional<Levels> levels(InputKeys keys, Node node) {
    Levels.Type type = variables.type(keys.name());
    Node given = node.isMap() ? node.get("levels") : node;
    if (type == Levels.Type.REAL && !(node.isMap() && given.isPresent())) {
      if (node.isMap() && node.get("dwell").isPresent()) {
        throw node.get("dwell").error("needs 'levels', or a Boolean or Integer input");
      }
      return Optional.empty();
    }
    List<Double> values =
        node.isMap() && given.isPresent()
            ? given.items().stream().map(Node::number).toList()
            : wholeNumbers(variables.limits(keys.name(), keys.min(), keys.max()));
    if (type != Levels.Type.REAL
        && values.stream()
            .anyMatch(
                value ->
                    value % 1 != 0 || (type == Levels.Type.BOOLEAN && value != 0 && value != 1))) {
      throw node.complaint("'%s' cannot take all of those levels".formatted(keys.name()));
    }
    return Optional.of(
        node.checked(
            () ->
                new Levels(
                    keys.name(),
                    values,
                    node.isMap() ? node.get("dwell").or(0.0, Node::nonNegative) : 0,
                    type)));
  }

  private static List<Double> wholeNumbers(Band range) {
    return DoubleStream.iterate(
            Math.ceil(range.min()), value -> value <= range.max(), value -> value + 1)
        .limit(Levels.MAX_VALUES + 1)
        .boxed()
        .toList();
  }

  private void requireUncrossed(String signal, Node band) {
    for (int row = 0; duty != null && row < duty.rows().rows(); row++) {
      double low =
          edge(duty, row, Operation.Kind.MIN.of(signal), band, "min", Double.NEGATIVE_INFINITY);
      double high =
          edge(duty, row, Operation.Kind.MAX.of(signal), band, "max", Double.POSITIVE_INFINITY);
      if (low >= high) {
        throw goal.get("duty")
            .complaint(
                "the edges of '%s' cross after %s s: its min is %s, and its max %s"
                    .formatted(
                        signal,
                        Numbers.plain(duty.rows().get(row, 0)),
                        Numbers.plain(low),
                        Numbers.plain(high)));
      }
    }
  }

  private static double edge(
      Duty table, int row, String column, Node band, String key, double none) {
    boolean fixed = band.isList() || (band.isMap() && band.get(key).isPresent());
    if (fixed && table.columns().contains(column)) {
      throw band.complaint(
          "its %s is given here and as the duty's column '%s'".formatted(key, column));
    }
    return table.columns().contains(column)
        ? table.rows().get(row, 1 + table.columns().indexOf(column))
        : fixed && band.isMap() ? band.get(key).number() : none;
  }

  private List<String> columns() {
    return duty == null ? List.of() : duty.columns();
  }

  private static List<String> knownColumns(Node plant, Node goal, PlantVariables variables) {
    Stream<String> inputs =
        Stream.of(
                variables.inputs().stream(),
                plant.get("disturbances").entries().keySet().stream().filter(variables::isInput),
                plant.get("loads").entries().keySet().stream())
            .flatMap(names -> names)
            .filter(name -> !plant.get("actuators").entries().containsKey(name));
    return Stream.concat(ownColumns(goal).stream(), inputs).distinct().toList();
  }

  /** The columns that the goal allows, apart from the plant's inputs. */
  private static List<String> ownColumns(Node goal) {
    return Stream.of(
            goal.get("track").entries().keySet().stream().map(ControllerFmu::setPoint),
            goal.get("keep").entries().keySet().stream()
                .flatMap(
                    name -> Stream.of(Operation.Kind.MIN.of(name), Operation.Kind.MAX.of(name))),
            PlantSettings.names(goal.get("minimise")).stream().map(Operation.Kind.PRICE::of))
        .flatMap(names -> names)
        .toList();
  }
}
