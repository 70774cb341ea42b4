package org.ngrcfmi.export;

import java.io.IOException;
import java.nio.file.Path;

/** What a plant FMU says of its variables and units, for the files that go with it. */
public final class PlantDescription {
  final SspComponent component;

  private PlantDescription(SspComponent component) {
    this.component = component;
  }

  /** The file is not needed afterwards. */
  public static PlantDescription read(Path plantFmu) throws IOException {
    return new PlantDescription(new SspComponent("plant", plantFmu));
  }
}
