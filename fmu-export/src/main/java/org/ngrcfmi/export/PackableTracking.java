package org.ngrcfmi.export;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.ControlSettings;
import org.ngrcfmi.control.Duty;
import org.ngrcfmi.control.Operation;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.Tuning;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.export.internal.Variable;
import org.ngrcfmi.twin.DrivenTwin;

/** A set-point controller. Its inputs start where the plant does, within the set points' ranges. */
record PackableTracking(TrackingDesign design, List<String> remarks) implements Packable {
  private static final int SAMPLES = 1200;

  @Override
  public double step() {
    return design.step();
  }

  @Override
  public double stopTime() {
    Duty duty = design.problem().operation().duty();
    return duty == null
        ? SAMPLES * design.step()
        : Math.min(
            SAMPLES * design.step(), duty.seconds() - design.problem().operation().preview());
  }

  @Override
  public byte[] resource() {
    return design.resource();
  }

  @Override
  public List<String> sensors() {
    return Stream.concat(
            design.problem().sensors().stream().map(ControlSettings.Sensor::signal),
            design.problem().operation().weather().stream())
        .toList();
  }

  @Override
  public List<Actuator> actuators() {
    return design.problem().actuators();
  }

  @Override
  public boolean isTold() {
    return design.problem().service().appliedInputs();
  }

  @Override
  public List<Band> setPoints() {
    return design.problem().track();
  }

  @Override
  public List<Variable> variables(ControllerVariables table) {
    TrackingProblem problem = design.problem();
    List<Variable> all =
        new ArrayList<>(
            ControllerVariables.common(
                "When it turns true, they go on from the commands that hold the plant"));
    problem
        .track()
        .forEach(r -> all.add(table.setPoint(r.name(), r.clip(design.startOf(r.name())))));
    problem.measured().forEach(name -> all.add(table.measurement(name, design.startOf(name))));
    problem.actuators().forEach(actuator -> all.add(table.command(actuator).as(typeOf(actuator))));
    problem.track().forEach(range -> all.add(table.reference(range.name())));
    all.add(ControllerVariables.fault());
    design.estimated().forEach(signal -> all.add(table.estimate(signal)));
    if (isTold()) {
      problem
          .actuators()
          .forEach(actuator -> all.add(table.applied(actuator).as(typeOf(actuator))));
    }
    all.addAll(table.adjustments(problem.actuators()));
    problem.operation().moving().forEach(one -> all.add(table.moving(one)));
    Preview preview = preview();
    for (String input : preview.inputs()) {
      Variable present =
          all.stream().filter(one -> one.name().equals(input)).findAny().orElseThrow();
      IntStream.rangeClosed(1, preview.count())
          .forEach(k -> all.add(ControllerVariables.ahead(present, k)));
    }
    if (preview.count() > 0) {
      all.add(
          Variable.real(
              ControllerFmu.PREVIEW_STEP,
              Variable.Role.CONSTANT,
              preview.step(),
              "s",
              "Time between the future values of an input"));
    }
    return all;
  }

  @Override
  public Preview preview() {
    Operation operation = design.problem().operation();
    return new Preview(
        ControllerFmu.forecast(design.problem()),
        operation.ahead(step()),
        Double.parseDouble(Numbers.rounded(step() * operation.stride(step()), 15)),
        operation.duty());
  }

  private Variable.Type typeOf(Actuator actuator) {
    return design
        .problem()
        .operation()
        .levelsOf(actuator.name())
        .map(levels -> Variable.Type.valueOf(levels.type().name()))
        .orElse(Variable.Type.REAL);
  }

  @Override
  public String purpose() {
    if (design.problem().bandsAlone()) {
      return design.problem().keep().stream()
          .map(Band::name)
          .collect(
              joining(
                  " and ",
                  "Keeps the band of ",
                  design.problem().operation().minimise().isEmpty() ? "" : ", at least cost"));
    }
    return design.problem().track().stream()
        .map(
            r ->
                "%s from %s to %s"
                    .formatted(r.name(), Numbers.plain(r.min()), Numbers.plain(r.max())))
        .collect(joining(" and ", "Holds set points of ", ""));
  }

  @Override
  public void describe(ControllerPage page) {
    DrivenTwin twin = design.twin();
    page.paragraph(
        "Control law: model predictive control over %s samples, with a disturbance estimate."
            .formatted((int) design.tuning().get(Tuning.Setting.HORIZON)));
    remarks.forEach(page::paragraph);
    page.wiring(design.problem().measured(), actuators());
    page.paragraph(
        "Feed each set point to its r_ input. While a reading is bad, phase is 4 and the controller goes on from its twin. After %s s of that, the commands go to their safe values. It recovers by itself."
            .formatted(Numbers.plain(design.sensorTimeout())));
    if (preview().count() > 0) {
      page.paragraph(
          "Feed each ahead_ input [k] what its input will be in k times previewStep. One that is NaN, or is left at its start value of 1e30, counts as the present value.");
    }
    if (isTold()) {
      page.paragraph(
          "Feed each applied_ input the command that really acts, after any selector or limiter. While enable is false, the commands follow those inputs.");
    }
    page.paragraph(
        "The values of fault: 1 an input is not a number; 5 a reading has jumped; 6 a set point is not a number; 7 no plan; 9 a reading is frozen; 10 a reading is impossible; 11 a set point is outside its range; 12 a limit or detune is invalid; 13 law.bin is damaged.");
    page.training(
        "The twin has %s features, of up to order %s."
            .formatted(twin.features().size(), twin.order()),
        Stream.concat(twin.signals().stream(), twin.inputs().stream()).toList(),
        Stream.concat(twin.signalSpreads().stream(), twin.inputSpreads().stream()).toList());
  }
}
