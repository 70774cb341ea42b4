package org.ngrcfmi.ssp;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.ngrcfmi.cosim.Model;
import org.ngrcfmi.fmi.Variable;

/** A wire between two instances, with the value that it carries. */
final class Flow {
  final Assembly.Wire wire;
  private final Model.Output output;
  private final Model.Input input;
  private final double[] buffer = new double[1];
  double value;

  Flow(Assembly.Wire wire) {
    this.wire = wire;
    output = wire.from().part().instance().output(List.of(wire.from().name()));
    input = wire.to().part().instance().input(List.of(wire.to().name()));
  }

  /** What the source gives now. */
  double read() {
    output.read(buffer, 0);
    DoubleUnaryOperator conversion = wire.conversion();
    return conversion == null ? buffer[0] : conversion.applyAsDouble(buffer[0]);
  }

  void write() {
    buffer[0] = value;
    input.write(buffer);
  }

  boolean isReal() {
    return wire.to().variable().type() == Variable.Type.REAL;
  }

  /** Whether this wire's source may follow another wire's value at once. */
  boolean follows(Flow other) {
    Part part = wire.from().part();
    return other.wire.to().part().equals(part)
        && part.fmu().feedsThrough(other.wire.to().variable(), wire.from().variable());
  }
}
