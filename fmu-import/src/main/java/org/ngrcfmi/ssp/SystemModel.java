package org.ngrcfmi.ssp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.cosim.Model;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.ssp.Part.Pin;

/**
 * The components of a system as one model, whose variables are named by {@link #nameOf}. They step
 * side by side with inputs held, and exchange values between steps, in the order of their
 * dependencies.
 *
 * <p>Under co-simulation FMI lets no output be read after an input was set, until the next step. So
 * there, direct feedthrough takes one step; during initialisation and under model exchange it takes
 * none.
 */
final class SystemModel implements Model {
  private final Assembly assembly;
  private final Consumer<String> notes;
  private final List<List<Flow>> groups;
  private final List<DoubleConsumer> exchange = new ArrayList<>();
  private final List<Flow> fromStepping;
  private final List<Flow> intoStepping;
  private final Map<String, Pin> named = new HashMap<>();
  private @Nullable Part stopped;
  private double startTime;
  private boolean driven;

  /** {@code groups} has the flows in the order of initialisation, where all feedthrough counts. */
  SystemModel(
      Assembly assembly, List<Flow> flows, List<List<Flow>> groups, Consumer<String> notes) {
    this.assembly = assembly;
    this.notes = notes;
    this.groups = groups;
    fromStepping = flows.stream().filter(flow -> stepsItself(flow.wire.from())).toList();
    intoStepping = flows.stream().filter(flow -> stepsItself(flow.wire.to())).toList();
    BiPredicate<Flow, Flow> follows =
        (flow, other) -> !stepsItself(flow.wire.from()) && flow.follows(other);
    for (List<Flow> group : FlowOrder.of(flows, follows)) {
      exchange.add(
          isLoop(group, follows) ? new AlgebraicLoop(group)::solve : time -> pass(group.get(0)));
    }
  }

  /** A variable's full name, with primes if another variable has that too. */
  String nameOf(Pin pin) {
    String name = pin.fullName();
    while (!named.computeIfAbsent(name, free -> pin).equals(pin)) {
      name += "'";
    }
    return name;
  }

  /** That of the component which ended the run, if one did. */
  @Override
  public String name() {
    return stopped == null ? "the system" : stopped.instance().name();
  }

  @Override
  public Input input(List<String> variables) {
    List<Input> inputs =
        pins(variables).map(pin -> pin.part().instance().input(List.of(pin.name()))).toList();
    double[] one = new double[1];
    return values -> {
      for (int i = 0; i < inputs.size(); i++) {
        one[0] = values[i];
        inputs.get(i).write(one);
        driven = true;
      }
    };
  }

  @Override
  public Output output(List<String> variables) {
    List<Output> outputs =
        pins(variables).map(pin -> pin.part().instance().output(List.of(pin.name()))).toList();
    return (target, offset) -> {
      for (int i = 0; i < outputs.size(); i++) {
        outputs.get(i).read(target, offset + i);
      }
    };
  }

  @Override
  public void beginInitialization(double time) {
    startTime = time;
    assembly.parts.forEach(part -> part.instance().beginInitialization(time));
  }

  @Override
  public void endInitialization() {
    // An initial value may depend on inputs that it does not follow later, so there are more
    // passes.
    for (int pass = 0; pass < assembly.parts.size(); pass++) {
      for (List<Flow> group : groups) {
        if (isLoop(group, Flow::follows)) {
          new AlgebraicLoop(group).solve(startTime);
        } else {
          group.get(0).value = group.get(0).read();
          group.get(0).write();
        }
      }
    }
    groups.stream().filter(group -> isLoop(group, Flow::follows)).forEach(this::requireSolvable);
    assembly.parts.forEach(part -> part.instance().endInitialization());
    afterStep(startTime);
  }

  @Override
  public boolean step(double time, double size) {
    if (driven) {
      exchange.forEach(action -> action.accept(time));
      driven = false;
    }
    intoStepping.forEach(Flow::write);
    for (Part part : assembly.parts) {
      if (!part.instance().step(time, size)) {
        stopped = part;
        return false;
      }
    }
    afterStep(time + size);
    return true;
  }

  @Override
  public OptionalDouble endTime() {
    return assembly.parts.size() == 1
        ? assembly.parts.get(0).instance().endTime()
        : OptionalDouble.empty();
  }

  private void afterStep(double time) {
    fromStepping.forEach(flow -> flow.value = flow.read());
    exchange.forEach(action -> action.accept(time));
  }

  private static void pass(Flow flow) {
    if (!stepsItself(flow.wire.from())) {
      flow.value = flow.read();
    }
    if (!stepsItself(flow.wire.to())) {
      flow.write();
    }
  }

  /** With a step of delay in it, a loop finds its solution only if its gain is below 1. */
  private void requireSolvable(List<Flow> group) {
    Optional<Pin> delaying =
        group.stream().map(flow -> flow.wire.from()).filter(SystemModel::stepsItself).findFirst();
    if (delaying.isEmpty()) {
      return;
    }
    var loop = new AlgebraicLoop(group);
    double gain = loop.gain();
    String name = delaying.get().part().instance().name();
    if (!(gain < 1 - 1e-6)) {
      throw new InvalidModelException(
          "%s cannot be solved, since %s runs as co-simulation and the loop's gain is not below 1. Run its FMUs with --interface-type ModelExchange, or put a state into the loop"
              .formatted(loop, name));
    }
    if (gain > 0) {
      notes.accept(
          "%s is solved at the start; later its values lag by some steps, since %s runs as co-simulation"
              .formatted(loop, name));
    }
  }

  private static boolean isLoop(List<Flow> group, BiPredicate<Flow, Flow> follows) {
    return group.size() > 1 || follows.test(group.get(0), group.get(0));
  }

  static boolean stepsItself(Pin pin) {
    return pin.part().type() == InterfaceType.CO_SIMULATION;
  }

  private Stream<Pin> pins(List<String> names) {
    return names.stream().map(name -> Objects.requireNonNull(named.get(name)));
  }
}
