package org.ngrcfmi.export;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.ControllerDesign;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.export.internal.Variable;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.plan.RegimeRange;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Twin;

/** A transition's controller. {@code origin} is null if the design's twin and plan are unknown. */
record PackableTransition(ControllerDesign design, @Nullable Origin origin) implements Packable {
  private static final int SAMPLES_AFTER_SWITCH = 2000;

  /** An example asks for this many regimes in turn. */
  private static final int REQUESTS = 3;

  /** Where a design came from. */
  record Origin(Twin twin, Plan plan) {}

  @Override
  public double step() {
    return design.step();
  }

  @Override
  public double stopTime() {
    double thousands = Math.ceil((design.longestWait() + SAMPLES_AFTER_SWITCH) / 1000.0);
    return (design.range().isPresent() ? REQUESTS : 1) * 1000 * thousands * design.step();
  }

  @Override
  public byte[] resource() {
    return design.resource();
  }

  @Override
  public List<String> sensors() {
    return design.sensors();
  }

  @Override
  public List<Actuator> actuators() {
    return design.actuators();
  }

  @Override
  public boolean isTold() {
    return false;
  }

  @Override
  public List<Band> setPoints() {
    return List.of();
  }

  /** The goal's target, and both ends of what is served. */
  @Override
  public Map<String, List<Double>> requests() {
    return design
        .range()
        .map(RegimeRange::served)
        .map(
            served ->
                Map.of(
                    parameter(),
                    List.of(schedule().last(), served.get(served.size() - 1), served.get(0))))
        .orElse(Map.of());
  }

  private String parameter() {
    return design.tables().twin().parameter();
  }

  private Schedule schedule() {
    return design.goal().schedule();
  }

  @Override
  public List<Variable> variables(ControllerVariables table) {
    List<Variable> all =
        new ArrayList<>(ControllerVariables.common("The plan starts when it turns true"));
    String gain = "K of the proportional and feed-forward laws";
    all.add(Variable.real(ControllerFmu.GAIN, Variable.Role.TUNABLE, design.gain(), "1/s", gain));
    design.range().ifPresent(range -> all.add(table.request(parameter(), schedule().first())));
    design.sensors().forEach(signal -> all.add(table.measurement(signal, 0)));
    design.actuators().forEach(actuator -> all.add(table.command(actuator)));
    design.signals().forEach(signal -> all.add(table.reference(signal)));
    all.add(ControllerVariables.fault());
    return all;
  }

  @Override
  public String purpose() {
    Optional<RegimeRange> range = design.range();
    if (range.isPresent()) {
      return "Takes a plant from its motion at %1$s = %2$s to whichever motion %3$s asks for, from %1$s = %4$s to %5$s"
          .formatted(
              parameter(),
              Numbers.plain(schedule().first()),
              ControllerFmu.setPoint(parameter()),
              Numbers.plain(range.get().min()),
              Numbers.plain(range.get().max()));
    }
    if (origin == null) {
      return "A controller learned from data";
    }
    Plan plan = origin.plan();
    Schedule schedule = plan.goal().schedule();
    return "Moves a plant from its motion at %s = %s to %s = %s, and holds it there"
        .formatted(
            plan.parameter(),
            Numbers.plain(schedule.first()),
            (plan.goal().setPoint() == null ? "its motion at " : "a set point at ")
                + plan.parameter(),
            Numbers.plain(schedule.last()));
  }

  @Override
  public void describe(ControllerPage page) {
    page.paragraph("Control law: " + design.law().label() + ".");
    page.paragraph(String.join(" ", design.reasons()));
    page.wiring(design.sensors(), design.actuators());
    page.paragraph(
        "The commands stay neutral until the controller has found the plant on its initial orbit."
            + " After a fault they go to their safe values; set enable to false to clear it.");
    design.range().ifPresent(range -> requests(page, range));
    if (origin != null) {
      restingInputs(page, origin);
      training(page, origin.twin());
    }
  }

  private void requests(ControllerPage page, RegimeRange range) {
    page.paragraph(
        "Set %s at any time. Phase is 1 while a transition is chosen, 2 while it is made, and 3 in the hold. While a request is not served, phase is 4, fault says why, and the last regime is held."
            .formatted(ControllerFmu.setPoint(parameter())));
    for (RegimeRange.Part part : range.parts()) {
      if (part.status() != RegimeRange.Status.SERVED) {
        page.paragraph(
            "Not served (" + part.status().label() + "): " + part.window().describe() + ".");
      }
    }
  }

  private void restingInputs(ControllerPage page, Origin known) {
    List<String> names = known.twin().inputs();
    double[] resting = known.plan().goal().restingInputs(known.twin());
    for (int i = 0; i < resting.length; i++) {
      String name = names.get(i);
      if (design.actuators().stream().noneMatch(actuator -> actuator.name().equals(name))) {
        page.paragraph("Keep the plant's " + name + " at " + Numbers.plain(resting[i]) + ".");
      }
    }
  }

  private static void training(ControllerPage page, Twin twin) {
    page.training(
        "The twin has %s features and was fitted to %s runs, which ended at %s = %s."
            .formatted(
                twin.featureCount(),
                twin.coverage().anchors().size(),
                twin.parameter(),
                twin.coverage().trainingValues().stream()
                    .map(Numbers::plain)
                    .collect(joining(", "))),
        Stream.concat(twin.signals().stream(), twin.inputs().stream()).toList(),
        Stream.concat(twin.coverage().signals().stream(), twin.coverage().inputs().stream())
            .toList());
  }
}
