package org.ngrcfmi.app.run;

import java.util.List;
import java.util.stream.Stream;
import org.ngrcfmi.export.ModelicaPackage;

/** The names of the files in a run folder. */
public final class RunFiles {
  public static final String SCENARIO = "scenario.yaml";
  public static final String TWIN = "twin.json";
  public static final String PLAN = "plan.json";
  public static final String CONTROLLER = "controller.fmu";
  public static final String PLANT = "plant.fmu";
  public static final String SYSTEM = "system.ssp";
  public static final String MODELICA = "modelica/" + ModelicaPackage.NAME;
  public static final String CONTROLLED = "controlled.csv";
  public static final String UNCONTROLLED = "uncontrolled.csv";
  public static final String TARGET = "target.csv";
  public static final String TRIALS = "trials.csv";
  public static final String RESPONSES = "responses.csv";
  public static final String VALIDATION = "validation.csv";
  public static final String SCAN = "scan.csv";
  public static final String MAXIMA = "maxima.csv";
  public static final String PLOTS = "plots.json";
  public static final String REPORT = "report.html";
  public static final String SUMMARY = "summary.json";

  /** Only while a run is under way, in its hidden folder {@code .ngrc-*}. */
  public static final String PROGRESS = "progress.json";

  /** In the order in which they are put in place; the summary marks a folder as whole. */
  public static final List<String> ALL =
      List.of(
          SCENARIO,
          TWIN,
          PLAN,
          CONTROLLER,
          PLANT,
          SYSTEM,
          CONTROLLED,
          UNCONTROLLED,
          TARGET,
          TRIALS,
          RESPONSES,
          VALIDATION,
          SCAN,
          MAXIMA,
          PLOTS,
          REPORT,
          SUMMARY);

  /** The Modelica package, and then {@link #ALL}. */
  public static final List<String> WITH_MODELICA =
      Stream.concat(Stream.of(MODELICA + "/Resources/", MODELICA + "/package.mo"), ALL.stream())
          .toList();

  private RunFiles() {}
}
