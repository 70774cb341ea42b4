package org.ngrcfmi.fmi;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.ServiceLoader;
import java.util.function.Predicate;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.Model;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.cosim.internal.BlockStepper;
import org.ngrcfmi.cosim.internal.Wiring;
import org.ngrcfmi.fmi.internal.binary.Binaries;
import org.ngrcfmi.fmi.internal.solver.HybridSystem;

/**
 * Internal: all that differs between versions of FMI. Bindings are found by {@link ServiceLoader},
 * so instances, solvers, workers and the orchestrator know no version.
 */
public interface Binding {
  static List<Binding> all() {
    return ServiceLoader.load(Binding.class, Binding.class.getClassLoader()).stream()
        .map(ServiceLoader.Provider::get)
        .toList();
  }

  /** Such as "2.0". The binding takes every FMU of the same major version. */
  String version();

  /**
   * Reads {@code modelDescription.xml}, from a reader that stands at its root element. Of {@code
   * startValues}, those of structural parameters set the sizes of arrays.
   */
  Declaration describe(XMLStreamReader xml, String fmu, Map<String, ?> startValues)
      throws XMLStreamException;

  /** Classes that are slow to initialise, which a worker prepares while it waits for its job. */
  List<Class<?>> slowClasses();

  /** A model description, with what only its version of FMI can tell. */
  interface Declaration {
    ModelDescription description();

    /** The definitions of units, by name. */
    Map<String, Unit> units();

    /** The type as the description spells it. */
    String typeName(Variable variable);

    /** Whether it is a difference, to which the offset of its unit does not apply. */
    default boolean isRelative(Variable variable) {
      return false;
    }

    /** Whether an output may follow an input at once. */
    boolean feedsThrough(Variable input, Variable output);

    /** The first variable that is another name for this one, or else itself. */
    Variable original(Variable variable);

    /** The elements of an array in row-major order; none for any other name. */
    default List<Variable> elements(String array) {
      return List.of();
    }

    default boolean isStructural(Variable variable) {
      return false;
    }

    /** The value with which a structural parameter sizes arrays; null if it sizes none. */
    default @Nullable Long extent(Variable variable) {
      return null;
    }

    /** Whether an integer variable's type has this value. */
    default boolean holds(Variable variable, BigInteger value) {
      return value.bitLength() < Integer.SIZE;
    }

    /** Loads the FMU's code and makes an instance. */
    Calls instantiate(Binaries binaries, InstanceSettings settings);
  }

  /** The functions of one native instance. They throw if the FMU reports an error. */
  interface Calls {
    /** What must come before the start values of parameters. */
    void setUp(double startTime);

    /** Runs what sets structural parameters. */
    default void configure(Runnable setting) {
      setting.run();
    }

    void enterInitialization();

    void exitInitialization();

    /** Takes values for all numeric {@code variables}, and sets {@code only} some. */
    Model.Input setter(List<Variable> variables, Predicate<Variable> only);

    Model.Output getter(List<Variable> variables);

    /** A string, or the digits of an integer. */
    String text(Variable variable);

    void setText(Variable variable, String value);

    Stepping coSimulation();

    HybridSystem equations();

    Events events();

    /** Notes the simulated time, for the message after a failure or a crash. */
    void reached(double time);

    ModelFailedException failure(String reason);

    /** Frees the instance. One that was {@code initialized} is terminated first. */
    void close(boolean initialized);
  }

  /** The co-simulation interface. */
  interface Stepping {
    /** An instance in a block, with the variables of its {@link Wiring.Stage}. */
    record Member(Stepping stepping, List<Variable> inputs, List<Variable> outputs) {}

    /** False if the FMU ended the run. */
    boolean step(double time, double size);

    OptionalDouble endTime();

    /** A stepper for all members in one native call, where the binding has one. */
    Optional<BlockStepper> fuse(List<Member> members, Wiring wiring);
  }

  /** The discrete side of model exchange. */
  interface Events {
    void enter();

    /** Iterates until nothing changes and leaves event mode. Says whether nominals have changed. */
    boolean settle();

    /** Reports an accepted step, and says whether the FMU wants a step event. */
    boolean completeStep();

    /** The next time event; infinite if there is none. */
    double nextTime();

    boolean terminated();
  }
}
