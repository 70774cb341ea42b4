package org.ngrcfmi.app.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.ngrcfmi.app.scenario.Node;
import org.ngrcfmi.app.scenario.Scenario;

/** A study with all its settings checked and applied, ready to run. */
record Study(
    String name,
    String title,
    String description,
    boolean quick,
    Scenario scenario,
    Work<?> work,
    String fingerprint) {
  private static final List<String> KEYS =
      List.of("version", "title", "description", "scenario", "set", "observe", "quick");
  private static final int QUICK_TRIALS = 10;

  /** {@code overrides} come from the command line, and win over all but the sweep's own axes. */
  static Study of(StudyFile file, boolean quick, List<String> overrides) throws IOException {
    Node root = file.root();
    boolean diagram = root.get(Bifurcation.KEY).isPresent();
    List<String> keys = new ArrayList<>(KEYS);
    keys.add(Bifurcation.KEY);
    keys.addAll(diagram ? List.of() : SweepDesign.KEYS);
    root.allowOnly(keys);
    Node reduced =
        root.get("quick")
            .allowOnly(
                diagram ? List.of("set", Bifurcation.KEY) : List.of("set", "trials", "sweep"));
    Scenario full = applied(root, file.scenario());
    int fewer = Math.min(QUICK_TRIALS, full.trials().count());
    Scenario brief = applied(reduced, full.with("trials.count=" + fewer, "--quick"));
    Scenario scenario = (quick ? brief : full).with(overrides);
    Work<?> work =
        diagram ? new Bifurcation(root, quick, scenario) : new Sweep(root, quick, scenario);
    return new Study(
        file.name(),
        file.title(),
        root.get("description").or("", Node::text).strip(),
        quick,
        scenario,
        work,
        fingerprint(file.name() + quick + root.yaml(), work.scenarios()));
  }

  private static Scenario applied(Node section, Scenario scenario) {
    List<Setting> settings = new ArrayList<>(Setting.allOf(section.get("set")));
    if (section.get("trials").isPresent()) {
      settings.add(Setting.of("trials.count", section.get("trials")));
    }
    if (section.get("observe").isPresent()) {
      settings.add(Setting.of("goal.observe", section.get("observe")));
    }
    return Setting.apply(settings, scenario);
  }

  /** Covers what results depend on, and no path, so that shards may run on other machines. */
  private static String fingerprint(String study, List<Scenario> scenarios) throws IOException {
    try (var out =
        new DigestOutputStream(
            OutputStream.nullOutputStream(), MessageDigest.getInstance("SHA-256"))) {
      out.write((Study.class.getPackage().getImplementationVersion() + study).getBytes(UTF_8));
      for (Scenario scenario : scenarios) {
        out.write(scenario.withFmu("plant").yaml().getBytes(UTF_8));
      }
      for (Path plant : scenarios.stream().map(Scenario::plantFile).distinct().toList()) {
        if (plant.isAbsolute() && Files.isRegularFile(plant)) {
          Files.copy(plant, out);
        } else {
          out.write(String.valueOf(plant.getFileName()).getBytes(UTF_8));
        }
      }
      return HexFormat.of().formatHex(out.getMessageDigest().digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }
}
