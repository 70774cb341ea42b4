package org.ngrcfmi.fmi;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.ServiceLoader;
import java.util.function.Predicate;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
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

  /** Reads {@code modelDescription.xml}, from a reader that stands at its root element. */
  ModelDescription describe(XMLStreamReader xml, String fmu) throws XMLStreamException;

  /** Loads the FMU's code and makes an instance. */
  Calls instantiate(Binaries binaries, ModelDescription description, InstanceSettings settings);

  /** Classes that are slow to initialise, which a worker prepares while it waits for its job. */
  List<Class<?>> slowClasses();

  /** The functions of one native instance. They throw if the FMU reports an error. */
  interface Calls {
    /** What must come before the start values of parameters. */
    void setUp(double startTime);

    void enterInitialization();

    void exitInitialization();

    /** Takes values for all numeric {@code variables}, and sets {@code only} some. */
    Model.Input setter(List<Variable> variables, Predicate<Variable> only);

    Model.Output getter(List<Variable> variables);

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
