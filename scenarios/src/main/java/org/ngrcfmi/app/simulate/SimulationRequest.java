package org.ngrcfmi.app.simulate;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.TimeHints;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.fmi.Solver;

/**
 * What the user asks to be simulated. Null and empty members leave the choice to the model.
 *
 * @param model the path of an FMU or an SSP file
 */
public record SimulationRequest(
    String model,
    Times times,
    Map<String, String> startValues,
    @Nullable String inputFile,
    TimeHints inputTime,
    List<String> outputVariables,
    Method method,
    boolean fmiLogging,
    boolean debugLogging)
    implements Serializable {

  /** All in seconds. */
  public record Times(
      @Nullable Double start,
      @Nullable Double stop,
      @Nullable Double outputInterval,
      @Nullable Double stepSize)
      implements Serializable {}

  /** How each FMU is run. */
  public record Method(
      @Nullable InterfaceType interfaceType, Solver solver, @Nullable Double tolerance)
      implements Serializable {}

  byte[] toBytes() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(this);
    }
    return bytes.toByteArray();
  }

  /** Only for bytes that the parent of this worker made. */
  static SimulationRequest fromBytes(byte[] bytes) throws IOException, ClassNotFoundException {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (SimulationRequest) in.readObject();
    }
  }
}
