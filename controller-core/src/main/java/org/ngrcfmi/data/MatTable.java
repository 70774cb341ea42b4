package org.ngrcfmi.data;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The table in a MAT file: a result of OpenModelica or Dymola, or else vectors of one length. */
final class MatTable implements Cells {
  private static final int MAX_VARIABLES = 200_000;

  private static final int MAX_ROWS = 2_000_000;

  private record Column(IntToDoubleFunction values, boolean constant) {}

  private final Path file;
  private final List<String> names = new ArrayList<>();
  private final List<Column> columns = new ArrayList<>();
  private final List<String> remarks = new ArrayList<>();
  private int rows;

  private MatTable(Path file) {
    this.file = file;
  }

  static Sheet read(Path file, byte[] bytes) {
    var table = new MatTable(file);
    try {
      var content = new MatFile(file, bytes);
      Matrix kind = content.matrices.get("Aclass");
      if (kind != null && kind.rows() > 0 && kind.text(0, false).equals("Atrajectory")) {
        table.readResult(
            content.matrices, kind.rows() > 3 && kind.text(3, false).equals("binTrans"));
      } else {
        table.readVectors(content);
      }
    } catch (IOException | IndexOutOfBoundsException | BufferUnderflowException e) {
      throw new InvalidInputException(file + ": the MAT file is damaged or cut short", e);
    }
    return new Sheet(
        CsvHeader.withoutUnits(table.names, 0), table, Sheet.NO_SEPARATOR, table.remarks);
  }

  /**
   * dataInfo gives each name a matrix and a column in it, negative for a negated alias. data_1 has
   * the parameters.
   */
  private void readResult(Map<String, Matrix> matrices, boolean transposed) {
    boolean old = matrices.containsKey("names");
    Matrix labels = required(matrices, old ? "names" : "name");
    Matrix trajectories = required(matrices, old ? "data" : "data_2");
    rows = trajectories.rows(transposed);
    for (int i = 0; i < labels.rows(transposed); i++) {
      int block = old ? 2 : (int) required(matrices, "dataInfo").get(i, 0, transposed);
      int signed = old ? i + 1 : (int) required(matrices, "dataInfo").get(i, 1, transposed);
      Matrix data = block == 1 ? required(matrices, "data_1") : trajectories;
      int column = Objects.checkIndex(Math.abs(signed) - 1, data.rows(!transposed));
      Objects.checkIndex(0, data.rows(transposed));
      add(
          labels.text(i, transposed),
          new Column(
              row -> Integer.signum(signed) * data.get(block == 1 ? 0 : row, column, transposed),
              block == 1));
    }
    Objects.checkIndex(0, names.size());
  }

  private Matrix required(Map<String, Matrix> matrices, String name) {
    Matrix matrix = matrices.get(name);
    if (matrix == null) {
      throw new InvalidInputException(file + ": the result lacks its matrix " + name);
    }
    return matrix;
  }

  /** The time has the length that counts, or else the longest vector. Scalars are parameters. */
  private void readVectors(MatFile content) {
    Map<String, Matrix> numeric = new LinkedHashMap<>(content.matrices);
    numeric
        .values()
        .removeIf(matrix -> matrix.isText() || matrix.rows() == 0 || matrix.columns() == 0);
    String prefix = structOfTheTime(numeric.keySet());
    rows =
        numeric.entrySet().stream()
            .filter(entry -> length(entry.getValue()) > 1)
            .max(
                Comparator.comparing(
                        (Map.Entry<String, Matrix> entry) ->
                            TimeNames.isTime(without(prefix, entry.getKey())))
                    .thenComparing(entry -> length(entry.getValue())))
            .map(entry -> length(entry.getValue()))
            .orElse(0);
    String advice =
        "cells, tables, timeseries and other objects are not read; save their numbers as plain arrays";
    if (rows == 0) {
      throw new InvalidInputException(
          file + ": there is no vector of real numbers" + (content.hasOthers ? "; " + advice : ""));
    }
    if (content.hasOthers) {
      remarks.add(advice);
    }
    List<String> others = new ArrayList<>();
    numeric.forEach(
        (path, matrix) -> {
          String name = label(path, content.matrices).orElse(without(prefix, path));
          boolean transposed = matrix.rows() != rows;
          if (length(matrix) == 1) {
            add(name, new Column(row -> matrix.get(0, 0), true));
          } else if (matrix.rows(transposed) == rows) {
            int width = matrix.rows(!transposed);
            IntStream.range(0, width)
                .forEach(
                    column ->
                        add(
                            width == 1 ? name : name + "[" + (column + 1) + "]",
                            new Column(row -> matrix.get(row, column, transposed), false)));
          } else {
            others.add(name);
          }
        });
    if (!others.isEmpty()) {
      remarks.add(
          "left out, as they do not have %s values: %s".formatted(rows, String.join(", ", others)));
    }
  }

  /** Simulink's "structure with time" names the {@code values} of a signal in its {@code label}. */
  private static Optional<String> label(String path, Map<String, Matrix> matrices) {
    return Optional.ofNullable(matrices.get(path.replaceFirst("\\.values$", ".label")))
        .filter(label -> label.isText() && label.rows() == 1)
        .map(label -> label.text(0, false))
        .filter(label -> !label.isEmpty());
  }

  /** Such as "log.", which the names of that struct's fields then do without. */
  private static String structOfTheTime(Set<String> paths) {
    return paths.stream()
        .filter(path -> TimeNames.isTime(path.substring(path.lastIndexOf('.') + 1)))
        .map(path -> path.substring(0, path.lastIndexOf('.') + 1))
        .min(Comparator.comparing(String::length))
        .orElse("");
  }

  private static String without(String prefix, String path) {
    return path.startsWith(prefix) ? path.substring(prefix.length()) : path;
  }

  private static int length(Matrix matrix) {
    return Math.max(matrix.rows(), matrix.columns());
  }

  private void add(String name, Column column) {
    if (names.size() == MAX_VARIABLES || rows > MAX_ROWS) {
      throw new InvalidInputException(
          "%s: more than the limit of %s variables, or of %s rows"
              .formatted(file, MAX_VARIABLES, MAX_ROWS));
    }
    names.add(name);
    columns.add(column);
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int line(int row) {
    return row + 1;
  }

  @Override
  public String get(int row, int column) {
    return Numbers.exact(columns.get(column).values().applyAsDouble(row));
  }

  @Override
  public Optional<double[]> numbers(int column) {
    return Optional.of(
        IntStream.range(0, rows).mapToDouble(columns.get(column).values()).toArray());
  }

  @Override
  public boolean isParameter(int column) {
    return columns.get(column).constant();
  }
}
