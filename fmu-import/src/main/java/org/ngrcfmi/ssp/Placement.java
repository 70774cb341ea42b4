package org.ngrcfmi.ssp;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.Model;
import org.ngrcfmi.cosim.Orchestrator;
import org.ngrcfmi.cosim.Signal;
import org.ngrcfmi.ssp.Part.Pin;

/**
 * An assembly's instances under a master of Jacobi order. Where wires only copy values between
 * steps, the master gets the components themselves, since it can then take a whole step in one
 * native call. Otherwise it gets them as one {@link SystemModel}.
 */
public final class Placement {
  private final Orchestrator master;
  private final @Nullable SystemModel system;

  /** Makes the instances, and adds them to {@code master} with their connections. */
  public Placement(Assembly assembly, Orchestrator master, Consumer<String> notes) {
    this.master = master;
    List<Flow> flows = assembly.wires.stream().map(Flow::new).toList();
    List<List<Flow>> groups = FlowOrder.of(flows, Flow::follows);
    if (groups.stream().allMatch(Placement::onlyCopies)) {
      system = null;
      assembly.parts.forEach(part -> master.add(part.instance()));
      // The master initialises the wires in the order in which it gets them.
      groups.forEach(group -> connect(group.get(0).wire));
    } else {
      system = new SystemModel(assembly, flows, groups, notes);
      master.add(system);
    }
  }

  /** Appends a column to the master's rows. */
  public void observe(Pin pin) {
    master.observe(modelOf(pin), List.of(nameOf(pin)));
  }

  public void drive(Pin input, Signal signal) {
    master.drive(modelOf(input), nameOf(input), signal);
  }

  private static boolean onlyCopies(List<Flow> group) {
    Assembly.Wire wire = group.get(0).wire;
    return group.size() == 1
        && wire.conversion() == null
        && !wire.from().part().equals(wire.to().part())
        && SystemModel.stepsItself(wire.from())
        && SystemModel.stepsItself(wire.to());
  }

  private void connect(Assembly.Wire wire) {
    master.connect(modelOf(wire.from()), wire.from().name(), modelOf(wire.to()), wire.to().name());
  }

  private Model modelOf(Pin pin) {
    return system == null ? pin.part().instance() : system;
  }

  private String nameOf(Pin pin) {
    return system == null ? pin.name() : system.nameOf(pin);
  }
}
