package org.ngrcfmi.app.verify;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.ngrcfmi.app.run.OperationPart;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.StoredRun;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.app.run.TrackingPart;
import org.ngrcfmi.app.scenario.Node;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Operation;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.twin.Twin;

/**
 * Refuses a run folder whose parts are not of one run, since a verdict on them would be a verdict
 * on nothing.
 */
final class FolderCheck {
  private static final String PACKED_CONTROLLER = "resources/" + RunFiles.CONTROLLER;

  private FolderCheck() {}

  static void requireOneRun(StoredRun run) throws IOException {
    if (run.scenario().isTracking() != (run.summary().tracking() != null)) {
      throw mismatch(
          run, RunFiles.SUMMARY, "only one of it and " + RunFiles.SCENARIO + " is for set points");
    }
    String digest = run.summary().controllerDigest();
    if (digest != null
        ? !digest.equals(RunFiles.controllerDigest(run.folder()))
        : differsFromSystem(run)) {
      throw mismatch(
          run,
          RunFiles.CONTROLLER,
          "it is damaged, or not the one that "
              + (digest != null ? RunFiles.SUMMARY + " describes" : RunFiles.SYSTEM + " holds"));
    }
    if (!run.scenario().isTracking()
        && !Plan.read(run.file(RunFiles.PLAN)).wasMadeBy(Twin.read(run.file(RunFiles.TWIN)))) {
      throw mismatch(run, RunFiles.PLAN, "it was not made with " + RunFiles.TWIN);
    }
  }

  /** The scenario must command and measure what the controller does, at its step. */
  static void requireSameWiring(StoredRun run, TrackingProblem problem) {
    Summary.ControlPart control = requireNonNull(run.summary().control());
    TrackingPart stored = requireNonNull(run.summary().tracking());
    requireSame(
        run,
        "tracks",
        problem.track().stream().map(Band::name),
        stored.track().stream().map(one -> one.signal().name()));
    requireSame(
        run,
        "measures",
        problem.measured().stream(),
        Stream.concat(
            control.sensors().stream().map(Summary.SensorPart::signal),
            stored.disturbances().stream()));
    requireSame(
        run,
        "commands",
        problem.actuators().stream().map(a -> limited(a.name(), a.min(), a.max())),
        control.actuators().stream()
            .map(a -> limited(a.input().name(), requireNonNull(a.min()), requireNonNull(a.max()))));
    requireSame(
        run,
        "has the step",
        Stream.of(
            Numbers.plain(
                run.scenario().at("plant", "step").or(run.summary().plant().step(), Node::number))),
        Stream.of(Numbers.plain(run.summary().plant().step())));
    OperationPart operation = stored.operation();
    requireSame(
        run,
        "gives the inputs",
        Stream.concat(
            problem.operation().moving().stream().map(Operation.Moving::input),
            Stream.of(problem.operation().ahead(run.summary().plant().step()) + " ahead")),
        operation == null
            ? Stream.of("0 ahead")
            : Stream.concat(operation.moving().stream(), Stream.of(operation.ahead() + " ahead")));
    requireSame(
        run,
        "has applied-inputs",
        Stream.of("" + problem.service().appliedInputs()),
        Stream.of("" + (stored.service() != null && stored.service().appliedInputs())));
  }

  /**
   * A folder of an earlier release has no digest, but its system holds a copy of the controller.
   */
  private static boolean differsFromSystem(StoredRun run) throws IOException {
    if (!run.has(RunFiles.SYSTEM)) {
      return false;
    }
    try (var system = new ZipFile(run.file(RunFiles.SYSTEM).toFile())) {
      ZipEntry packed = system.getEntry(PACKED_CONTROLLER);
      var checksum = new CRC32();
      checksum.update(Files.readAllBytes(run.file(RunFiles.CONTROLLER)));
      return packed == null || packed.getCrc() != checksum.getValue();
    } catch (ZipException e) {
      throw mismatch(run, RunFiles.SYSTEM, "it is damaged");
    }
  }

  private static String limited(String actuator, double min, double max) {
    return "%s from %s to %s".formatted(actuator, Numbers.plain(min), Numbers.plain(max));
  }

  private static void requireSame(
      StoredRun run, String verb, Stream<String> scenario, Stream<String> controller) {
    String asked = scenario.sorted().collect(joining(", "));
    String own = controller.sorted().collect(joining(", "));
    if (!asked.equals(own)) {
      throw mismatch(
          run,
          RunFiles.SCENARIO,
          "it %s %s, and the controller %s; 'tune' designs one for it".formatted(verb, asked, own));
    }
  }

  private static InvalidInputException mismatch(StoredRun run, String file, String reason) {
    return new InvalidInputException(
        "%s does not belong to this run: %s".formatted(run.folder().resolve(file), reason));
  }
}
