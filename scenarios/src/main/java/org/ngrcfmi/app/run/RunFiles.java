package org.ngrcfmi.app.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.data.AtomicFile;
import org.ngrcfmi.export.ModelicaPackage;

/** The names of the files in a run folder. */
public final class RunFiles {
  public static final String SCENARIO = "scenario.yaml";
  public static final String TWIN = "twin.json";
  public static final String DUTY = "duty.csv";
  public static final String DATA = "data.json";
  public static final String PLAN = "plan.json";
  public static final String CONTROLLER = "controller.fmu";
  public static final String PLANT = "plant.fmu";
  public static final String SYSTEM = "system.ssp";
  public static final String MODELICA = "modelica/" + ModelicaPackage.NAME;

  /** The package without its example, and so without the plant. */
  public static final String MODELICA_ZIP = "modelica.zip";

  public static final String CONTROLLED = "controlled.csv";
  public static final String UNCONTROLLED = "uncontrolled.csv";
  public static final String TARGET = "target.csv";
  public static final String TRIALS = "trials.csv";
  public static final String REQUESTS = "requests.csv";
  public static final String RESPONSES = "responses.csv";
  public static final String VALIDATION = "validation.csv";
  public static final String SCAN = "scan.csv";
  public static final String MAXIMA = "maxima.csv";
  public static final String PLOTS = "plots.json";
  public static final String TRIAL_PLOTS = "trial-plots.json";
  public static final String REPORT = "report.html";
  public static final String SUMMARY = "summary.json";

  /** Only while a run is under way, in its hidden folder {@code .ngrc-*}. */
  public static final String PROGRESS = "progress.json";

  /** In the order in which they are put in place; the summary marks a folder as whole. */
  public static final List<String> ALL =
      List.of(
          SCENARIO,
          TWIN,
          DATA,
          DUTY,
          PLAN,
          CONTROLLER,
          PLANT,
          SYSTEM,
          MODELICA_ZIP,
          CONTROLLED,
          UNCONTROLLED,
          TARGET,
          TRIALS,
          REQUESTS,
          RESPONSES,
          VALIDATION,
          SCAN,
          MAXIMA,
          PLOTS,
          TRIAL_PLOTS,
          REPORT,
          SUMMARY);

  private RunFiles() {}

  /**
   * All that a run may write: the copies of its recordings, the Modelica package, and {@link #ALL}.
   */
  public static List<String> of(Scenario scenario) throws IOException {
    return Stream.of(
            copies(scenario.recordings()),
            List.of(MODELICA + "/Resources/", MODELICA + "/package.mo"),
            ALL)
        .flatMap(List::stream)
        .toList();
  }

  /** Where a folder keeps its recordings. If two have one name, all are numbered. */
  public static List<String> copies(List<Path> recordings) {
    List<String> names = recordings.stream().map(file -> "" + file.getFileName()).toList();
    boolean distinct =
        names.stream().map(name -> name.toLowerCase(Locale.ROOT)).distinct().count()
            == names.size();
    return IntStream.range(0, names.size())
        .mapToObj(i -> "recordings/" + (distinct ? "" : (i + 1) + "-") + names.get(i))
        .toList();
  }

  /** See {@link Summary#controllerDigest}. */
  public static String controllerDigest(Path folder) throws IOException {
    return Shards.digest(new byte[0], List.of(folder.resolve(CONTROLLER)));
  }

  /** Copies a plant's FMU into a folder, and returns the scenario that finds it there. */
  public static Scenario keepFmu(Scenario scenario, Path fmu, Path folder) throws IOException {
    AtomicFile.write(folder.resolve(PLANT), out -> Files.copy(fmu, out));
    return scenario.withFmu(PLANT);
  }
}
