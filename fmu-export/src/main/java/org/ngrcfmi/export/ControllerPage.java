package org.ngrcfmi.export;

import static org.apache.commons.text.StringEscapeUtils.escapeXml10;

import java.util.ArrayList;
import java.util.List;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.export.internal.Variable;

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

  private final StringBuilder html = new StringBuilder();

  private ControllerPage() {}

  static String of(Packable controller, List<Variable> variables) {
    ControllerPage page = new ControllerPage();
    page.paragraph(controller.purpose() + ".");
    controller.describe(page);
    page.timing(Numbers.plain(controller.step()));
    page.variables(variables);
    return HEAD + page.html + "</html>\n";
  }

  /** The same as the documentation of a Modelica block. */
  static String modelica(Packable controller) {
    ControllerPage page = new ControllerPage();
    page.paragraph(controller.purpose() + ".");
    controller.describe(page);
    page.text("h2", "Timing");
    page.paragraph(
        "The block samples every %s s from the start time. With outputDelay = 1 it holds each command back until the next sample, and plans for that."
            .formatted(Numbers.plain(controller.step())));
    page.paragraph("Connect enable, or give it a value in a modifier.");
    return "<html>\n" + page.html + "</html>";
  }

  void paragraph(String text) {
    text("p", text);
  }

  void wiring(List<String> measured, List<Actuator> actuators) {
    text("h2", "Wiring");
    table(
        List.of("From the plant", "To the controller"),
        measured.stream().map(name -> List.of(name, ControllerFmu.measurement(name))).toList());
    table(
        List.of("From the controller", "To the plant", "Neutral", "Safe", "Min", "Max", "Rate"),
        actuators.stream().map(ControllerPage::actuatorRow).toList());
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
        "Co-simulation: step by that time or less, best by a whole fraction of it. Leave outputDelay at 1 if the"
            + " master exchanges values once per step (Jacobi). Set it to 0 if the master steps the"
            + " controller first and hands its commands to the plant in the same step.");
    text(
        "p",
        "Model exchange: each sample is a time event. Both values of outputDelay are correct;"
            + " with 1 the controller holds each command back until the next sample.");
  }

  void training(String summary, List<String> names, List<Spread> spreads) {
    text("h2", "Training");
    paragraph(summary);
    List<List<String>> rows = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      Spread spread = spreads.get(i);
      rows.add(
          List.of(
              names.get(i), Numbers.rounded(spread.min(), 7), Numbers.rounded(spread.max(), 7)));
    }
    table(List.of("Recorded", "Lowest", "Highest"), rows);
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
