package org.ngrcfmi.experiment;

import java.nio.file.Path;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.track.trial.Controller;

/** Runs an exported set-point controller in this process, as a co-simulation host would. */
public final class ExportedController implements Controller.Source, AutoCloseable {
  private final Fmu fmu;
  private final TrackingDesign design;

  /** {@code file} was written from {@code design}. */
  public ExportedController(Path file, TrackingDesign design) {
    this.design = design;
    fmu = Fmu.open(file);
  }

  @Override
  public Controller start(boolean delayed) {
    return new FmuController(fmu, design.problem(), design.step(), delayed);
  }

  @Override
  public void close() {
    fmu.close();
  }
}
