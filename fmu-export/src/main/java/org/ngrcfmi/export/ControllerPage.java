package org.ngrcfmi.export;

import static java.util.stream.Collectors.joining;
import static org.apache.commons.text.StringEscapeUtils.escapeXml10;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.ControllerDesign;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.export.internal.Variable;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Twin;

/** The page inside a controller FMU: what it does, what it learned from, and how to wire it. */
final class ControllerPage {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>NGRC controller</title>
      <style>
      body { font: 16px/1.5 system-ui, sans-serif; max-width: 56em; margin: 2em auto; padding: 0 1em }
      table { border-collapse: collapse; margin: 1em 0 }
      th, td { border-bottom: 1px solid #ccc; padding: .2em 1.2em .2em 0; text-align: left }
      </style>
      <h1>NGRC controller</h1>
      """;

  private final StringBuilder html = new StringBuilder(HEAD);

  /** Where a design came from. */
  record Origin(Twin twin, Plan plan) {
    String purpose() {
      Schedule schedule = plan.goal().schedule();
      return "Moves a plant from its motion at %s = %s to %s = %s, and holds it there"
          .formatted(
              plan.parameter(),
              Numbers.plain(schedule.first()),
              (plan.goal().setPoint() == null ? "its motion at " : "a set point at ")
                  + plan.parameter(),
              Numbers.plain(schedule.last()));
    }
  }

  private ControllerPage() {}

  static String of(ControllerDesign design, List<Variable> variables, @Nullable Origin origin) {
    ControllerPage page = new ControllerPage();
    if (origin != null) {
      page.text("p", origin.purpose() + ".");
    }
    page.text("p", "Control law: " + design.law().label() + ".");
    page.text("p", String.join(" ", design.reasons()));
    page.wiring(design, origin);
    page.timing(Numbers.plain(design.step()));
    if (origin != null) {
      page.training(origin.twin());
    }
    page.variables(variables);
    return page.html.append("</html>\n").toString();
  }

  private void wiring(ControllerDesign design, @Nullable Origin origin) {
    text("h2", "Wiring");
    List<List<String>> inputs = new ArrayList<>();
    design.sensors().forEach(name -> inputs.add(List.of(name, ControllerFmu.measurement(name))));
    table(List.of("From the plant", "To the controller"), inputs);
    table(
        List.of("From the controller", "To the plant", "Neutral", "Safe", "Min", "Max", "Rate"),
        design.actuators().stream().map(ControllerPage::actuatorRow).toList());
    if (origin != null) {
      List<String> names = origin.twin().inputs();
      double[] resting = origin.plan().goal().restingInputs(origin.twin());
      for (int i = 0; i < resting.length; i++) {
        String name = names.get(i);
        if (design.actuators().stream().noneMatch(actuator -> actuator.name().equals(name))) {
          text("p", "Keep the plant's " + name + " at " + Numbers.plain(resting[i]) + ".");
        }
      }
    }
    text(
        "p",
        "The commands stay neutral until the controller has found the plant on its initial orbit."
            + " After a fault they go to their safe values; set enable to false to clear it.");
  }

  private static List<String> actuatorRow(Actuator actuator) {
    return List.of(
        ControllerFmu.command(actuator.name()),
        actuator.name(),
        Numbers.plain(actuator.neutral()),
        Numbers.plain(actuator.safe()),
        limit(actuator.min()),
        limit(actuator.max()),
        limit(actuator.rate()));
  }

  private static String limit(double value) {
    return Double.isFinite(value) ? Numbers.plain(value) : "none";
  }

  private void timing(String step) {
    text("h2", "Timing");
    text("p", "The controller samples every " + step + " s.");
    text(
        "p",
        "Co-simulation: step by that time or a whole fraction of it. Leave outputDelay at 1 if the"
            + " master exchanges values once per step (Jacobi). Set it to 0 if the master steps the"
            + " controller first and hands its commands to the plant in the same step.");
    text(
        "p",
        "Model exchange: each sample is a time event. Both values of outputDelay are correct;"
            + " with 1 the controller holds each command back until the next sample.");
  }

  private void training(Twin twin) {
    text("h2", "Training");
    text(
        "p",
        "The twin has %s features and was fitted to %s runs, which ended at %s = %s."
            .formatted(
                twin.featureCount(),
                twin.coverage().anchors().size(),
                twin.inputs().get(0),
                twin.coverage().trainingValues().stream()
                    .map(Numbers::plain)
                    .collect(joining(", "))));
    List<List<String>> ranges = new ArrayList<>();
    addRanges(ranges, twin.signals(), twin.coverage().signals());
    addRanges(ranges, twin.inputs(), twin.coverage().inputs());
    table(List.of("Recorded", "Lowest", "Highest"), ranges);
  }

  private static void addRanges(List<List<String>> rows, List<String> names, List<Spread> spreads) {
    for (int i = 0; i < names.size(); i++) {
      Spread spread = spreads.get(i);
      rows.add(
          List.of(
              names.get(i), Numbers.rounded(spread.min(), 7), Numbers.rounded(spread.max(), 7)));
    }
  }

  private void variables(List<Variable> variables) {
    text("h2", "Variables");
    table(
        List.of("Name", "Kind", "Unit", "Start", "Meaning"),
        variables.stream().map(ControllerPage::variableRow).toList());
  }

  private static List<String> variableRow(Variable variable) {
    return List.of(
        variable.name(),
        variable.type().element() + " " + variable.causality(),
        variable.unit(),
        variable.calculated() ? "" : variable.startText(),
        variable.description());
  }

  private void table(List<String> header, List<List<String>> rows) {
    html.append("<table>\n<tr>");
    header.forEach(cell -> text("th", cell));
    for (List<String> row : rows) {
      html.append("<tr>");
      row.forEach(cell -> text("td", cell));
    }
    html.append("</table>\n");
  }

  private void text(String tag, String text) {
    html.append("<%s>%s</%s>\n".formatted(tag, escapeXml10(text), tag));
  }
}
