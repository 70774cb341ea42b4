package org.ngrcfmi.app.study;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** One combination of a sweep: a level of each factor, in the factors' order. */
record Cell(List<Factor.Level> levels) {
  /** All combinations; the last factor changes fastest. */
  static List<Cell> product(List<Factor> factors) {
    List<Cell> cells = List.of(new Cell(List.of()));
    for (Factor factor : factors) {
      List<Cell> longer = new ArrayList<>();
      for (Cell cell : cells) {
        for (Factor.Level level : factor.levels()) {
          longer.add(new Cell(Stream.concat(cell.levels.stream(), Stream.of(level)).toList()));
        }
      }
      cells = longer;
    }
    return cells;
  }

  List<Setting> settings() {
    return levels.stream().flatMap(level -> level.settings().stream()).toList();
  }

  /** The last factor of every sweep is the kind of run. */
  boolean controlled() {
    return levels.get(levels.size() - 1).text().equals(SweepDesign.CONTROLLED);
  }
}
