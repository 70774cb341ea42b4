package org.ngrcfmi.experiment;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.fmi.Capabilities;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.InstanceBuilder;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.fmi.Solver;

/**
 * A plant FMU and how it is run. Start from {@link #of} and change what differs.
 *
 * @param file the FMU's path
 * @param startValues for every run, as {@link InstanceBuilder#start} takes them in text
 * @param interfaceType null for the FMU's preferred one
 * @param timeout seconds that one call into the plant may take
 */
public record FmuPlant(
    String file,
    Map<String, String> startValues,
    @Nullable InterfaceType interfaceType,
    Solver solver,
    @Nullable Double tolerance,
    double timeout) {
  public static final double DEFAULT_TIMEOUT = 120;

  public static FmuPlant of(Path file) {
    return new FmuPlant(
        file.toAbsolutePath().toString(), Map.of(), null, Solver.ADAPTIVE, null, DEFAULT_TIMEOUT);
  }

  public FmuPlant withStartValues(Map<String, String> others) {
    return new FmuPlant(file, others, interfaceType, solver, tolerance, timeout);
  }

  /** With further start values, which take precedence. */
  public FmuPlant withMoreStartValues(Map<String, String> more) {
    Map<String, String> all = new LinkedHashMap<>(startValues);
    all.putAll(more);
    return withStartValues(all);
  }

  /** Opens the file, with the sizes of arrays that the start values set. */
  public Fmu open() {
    return Fmu.open(Path.of(file), startValues);
  }

  /** The settings of an instance of this plant, whose file {@code fmu} is. */
  public InstanceBuilder instance(Fmu fmu) {
    InstanceBuilder builder = fmu.instance().solver(solver).interfaceType(interfaceOf(fmu));
    return (tolerance == null ? builder : builder.tolerance(tolerance)).start(startValues);
  }

  /** The interface through which it is stepped. */
  public InterfaceType interfaceOf(Fmu fmu) {
    return interfaceType != null ? interfaceType : fmu.description().preferredInterface();
  }

  /** The only step that the FMU takes, or 0 if it takes any. */
  public double fixedStep(Fmu fmu) {
    Capabilities capabilities = fmu.description().interfaces().get(interfaceOf(fmu));
    Double step = fmu.description().defaultExperiment().stepSize();
    return capabilities != null && !capabilities.variableStepSize() && step != null && step > 0
        ? step
        : 0;
  }
}
