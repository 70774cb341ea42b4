package org.ngrcfmi.twin;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.twin.internal.FeatureProgram;
import org.ngrcfmi.twin.internal.StepMap;

/**
 * A learned model of a plant that predicts {@code x[i+1] = x[i] + W·r}, where the features r depend
 * on recent samples and on the inputs. Immutable, and safe to share between threads.
 */
public final class Twin {
  private final TwinFile content;
  private final FeatureProgram program;

  Twin(TwinFile content) {
    this.content = content;
    this.program =
        FeatureCompiler.compile(
            content.features(), content.coverage().signals(), content.coverage().inputs());
  }

  /** Fits a twin with the given features and ridge penalty β. Taps never span two runs. */
  public static Twin train(Recordings data, FeatureMap features, double ridge) {
    return Trainer.train(data, features, ridge);
  }

  public static Twin read(Path file) throws IOException {
    return new Twin(TwinFile.FORMAT.read(file));
  }

  public void write(Path file) throws IOException {
    TwinFile.FORMAT.write(file, content);
  }

  public List<String> signals() {
    return content.signals();
  }

  /** The parameters and known inputs. The first is the one that schedules and plans move. */
  public List<String> inputs() {
    return content.inputs();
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

  /** Starts a run from the last samples of {@code history}. */
  public Stepper stepper(Series history) {
    return new Stepper(this, history);
  }

  /** Runs freely from the last samples of {@code history}, which is time 0 of the schedule. */
  public Prediction predict(Series history, Schedule schedule, int steps) {
    return stepper(history).run(schedule, step(), steps);
  }

  /** Internal, for control design: a new evaluator of the one-step map and its derivatives. */
  public StepMap stepMap() {
    return new StepMap(program, content.weights());
  }
}
