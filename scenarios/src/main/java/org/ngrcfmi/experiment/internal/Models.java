package org.ngrcfmi.experiment.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.data.Scratch;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.fmi.Fmu;

/** The FMUs that a worker has open. */
public final class Models implements AutoCloseable {
  /** A design takes hundreds of batches, so the last plant stays unpacked from one to the next. */
  private static final Map<List<?>, Fmu> LAST_PLANT = new HashMap<>();

  private @Nullable Fmu controller;
  private @Nullable Object origin;
  private @Nullable Scratch unpacked;

  /** A plant, with the sizes of arrays that its start values set. */
  public static Fmu plant(String file, Map<String, String> startValues) {
    List<?> key = List.of(file, startValues);
    if (!LAST_PLANT.containsKey(key)) {
      LAST_PLANT.values().forEach(Fmu::close);
      LAST_PLANT.clear();
    }
    return LAST_PLANT.computeIfAbsent(key, absent -> Fmu.open(Path.of(file), startValues));
  }

  /** An exported controller. It replaces the one before it. */
  public Fmu controller(String file) {
    if (controller == null || !file.equals(origin)) {
      close();
      controller = Fmu.open(Path.of(file));
      origin = file;
    }
    return controller;
  }

  /** The same for a design. The C runtime gives the bits of the Java law in half the time. */
  public Fmu controller(TrackingDesign design) throws IOException {
    if (controller == null || !design.equals(origin)) {
      close();
      unpacked = Scratch.create();
      ControllerFmu.of(design).writeRunnable(unpacked.folder());
      controller = Fmu.open(unpacked.folder());
      origin = design;
    }
    return controller;
  }

  @Override
  public void close() {
    if (controller != null) {
      controller.close();
    }
    if (unpacked != null) {
      unpacked.close();
    }
  }
}
