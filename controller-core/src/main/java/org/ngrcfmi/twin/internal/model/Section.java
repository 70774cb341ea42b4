package org.ngrcfmi.twin.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.ngrcfmi.twin.internal.FeatureProgram;
import org.ngrcfmi.twin.internal.StepMap;

/** The numbers of one part of a controller, in the order in which the C runtime reads them. */
public final class Section {
  private final DoubleStream.Builder numbers = DoubleStream.builder();

  public Section add(double... values) {
    Arrays.stream(values).forEach(numbers::add);
    return this;
  }

  public Section add(List<Double> values) {
    values.forEach(numbers::add);
    return this;
  }

  public Section add(boolean flag) {
    return add(flag ? 1 : 0);
  }

  /** Adds what {@code twin/map.c} reads. */
  public Section add(StepMap map) {
    FeatureProgram program = map.program();
    add(program.operations(), program.features());
    for (int v = 0; v < program.variables(); v++) {
      add(program.centre(v), program.factor(v));
    }
    for (int i = 0; i < program.operations(); i++) {
      FeatureProgram.Operation operation = program.operation(i);
      add(operation.left(), operation.right()).add(operation.sum());
    }
    for (int f = 0; f < program.features(); f++) {
      add(program.slotOf(f));
    }
    return add(map.weights().flat());
  }

  public double[] numbers() {
    return numbers.build().toArray();
  }
}
