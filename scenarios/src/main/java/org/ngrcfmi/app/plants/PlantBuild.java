package org.ngrcfmi.app.plants;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.ngrcfmi.export.internal.Archive;
import org.ngrcfmi.export.internal.NativeBuild;

/** The step of the Maven build that puts the plant FMUs on the class path. */
public final class PlantBuild {
  private PlantBuild() {}

  /**
   * Arguments: the C source folder, a work folder, the class folder, and {@code true} if warnings
   * are errors.
   */
  public static void main(String[] args) throws IOException {
    Path resources = Path.of(args[2], PlantBuild.class.getPackageName().replace('.', '/'));
    for (OdePlant plant :
        List.of(OdePlant.POWER_SYSTEM, OdePlant.LORENZ, OdePlant.COMPRESSOR, OdePlant.REACTOR)) {
      Archive sources = NativeBuild.fmiLayer().put("references.h", plant.referencesHeader());
      for (String file : List.of("ode.h", "ode.c", plant.name() + ".c")) {
        sources.put(file, Files.readAllBytes(Path.of(args[0], file)));
      }
      Archive build = NativeBuild.compile(sources, Path.of(args[1]), Boolean.parseBoolean(args[3]));
      plant.model().pack(build, new Archive()).writeZip(resources.resolve(plant.name() + ".fmu"));
    }
  }
}
