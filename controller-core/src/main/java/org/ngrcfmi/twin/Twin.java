package org.ngrcfmi.twin;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.data.VersionedJson;
import org.ngrcfmi.twin.internal.Bounds;
import org.ngrcfmi.twin.internal.FeatureProgram;
import org.ngrcfmi.twin.internal.LaneMap;
import org.ngrcfmi.twin.internal.StepMap;

/**
 * A learned model of a plant that predicts {@code x[i+1] = x[i] + W·r}, where the features r depend
 * on recent samples and on the inputs. Immutable, and safe to share between threads.
 */
public final class Twin {
  private final TwinFile content;
  private final FeatureProgram program;

  Twin(TwinFile content, FeatureProgram program) {
    this.content = content;
    this.program = program;
  }

  private Twin(TwinFile content) {
    this(
        content,
        FeatureLibrary.program(
            content.features(), content.coverage().signals(), content.coverage().inputs()));
  }

  /** Fits a twin with the given features and ridge penalty β. Taps never span two runs. */
  public static Twin train(Recordings data, FeatureMap features, double ridge) {
    return new Trainer(data).train(features, ridge);
  }

  public static Twin read(Path file) throws IOException {
    String format = VersionedJson.formatOf(file);
    if (format.equals(MeasuredTwin.FORMAT.format()) || format.equals(DrivenTwin.FORMAT.format())) {
      throw new InvalidInputException(
          file
              + " is the twin of a driven plant, which has no regimes to scan or plan for. Use it with 'predict', 'validate', 'export --track' or 'export --twin'");
    }
    return new Twin(TwinFile.FORMAT.read(file));
  }

  public void write(Path file) throws IOException {
    TwinFile.FORMAT.write(file, content);
  }

  public List<String> signals() {
    return content.signals();
  }

  /** The {@link #parameter}, and then the further known inputs. */
  public List<String> inputs() {
    return content.inputs();
  }

  /** The input that schedules, scans and plans move. */
  public String parameter() {
    return inputs().get(Coverage.PARAMETER);
  }

  /** Seconds between samples. */
  public double step() {
    return content.step();
  }

  public FeatureMap features() {
    return content.features();
  }

  public int featureCount() {
    return program.features();
  }

  public double ridge() {
    return content.ridge();
  }

  public Coverage coverage() {
    return content.coverage();
  }

  /** How the settings were chosen; empty for a twin from {@link #train}. */
  public Optional<Selection> selection() {
    return evidence().map(Evidence::selection);
  }

  /** The value of each input until a run sets it: its training mean, unless it is held. */
  public List<Double> inputValues() {
    List<Double> held = content.held();
    return held != null
        ? List.copyOf(held)
        : coverage().inputs().stream().map(Spread::mean).toList();
  }

  /** This twin with one of its further inputs held at {@code value} in all runs and scans. */
  public Twin holding(String input, double value) {
    int index = Names.indexOf("input", input, inputs());
    if (input.equals(parameter())) {
      throw new InvalidInputException(
          "'" + input + "' is the parameter that moves; it cannot be held");
    }
    if (!Double.isFinite(value)) {
      throw new InvalidInputException("'" + input + "' cannot be held at " + value);
    }
    List<Double> held = new ArrayList<>(inputValues());
    held.set(index, value);
    return new Twin(content.with(held, content.evidence()), program);
  }

  /** Starts a run from the last samples of {@code history}. */
  public Stepper stepper(Series history) {
    return new Stepper(this, history);
  }

  /** Starts one run from each history, for scans and ensembles of dozens of runs or more. */
  public BatchStepper batch(List<Series> histories) {
    return new BatchStepper(this, histories);
  }

  /** Runs freely from the last samples of {@code history}, which is time 0 of the schedule. */
  public Prediction predict(Series history, Schedule schedule, int steps) {
    return stepper(history).run(schedule, step(), steps);
  }

  /** A driven twin from the same recordings, which follows moving inputs better than this one. */
  public Optional<MeasuredTwin> measured() {
    return Optional.ofNullable(content.measured());
  }

  public Twin withMeasured(MeasuredTwin measured) {
    return new Twin(content.with(measured), program);
  }

  /** Internal, for control design: a new evaluator of the one-step map and its derivatives. */
  public StepMap stepMap() {
    return new StepMap(program, content.weights());
  }

  /** Internal, for judging trust. */
  public Optional<Evidence> evidence() {
    return Optional.ofNullable(content.evidence());
  }

  /** Internal: this twin with the outcome of its selection. */
  public Twin with(Evidence evidence) {
    return new Twin(content.with(content.held(), evidence), program);
  }

  /** Internal: one of the twins in {@link #evidence}, with the same inputs held. */
  public Twin peer(Evidence.Peer peer) {
    return new Twin(content.of(peer));
  }

  LaneMap laneMap(int lanes) {
    return new LaneMap(program, content.weights(), lanes);
  }

  Bounds bounds() {
    return new Bounds(coverage().signals());
  }

  /** The samples at the end of {@code history} from which a run starts. */
  Series start(Series history) {
    int length = features().historyLength();
    if (history.rows() < length || history.columns() != signals().size()) {
      throw new InvalidInputException(
          "the twin starts from %s samples of %s signals, not %s of %s"
              .formatted(length, signals().size(), history.rows(), history.columns()));
    }
    return history.tail(length);
  }
}
