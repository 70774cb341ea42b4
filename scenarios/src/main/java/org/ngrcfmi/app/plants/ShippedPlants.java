package org.ngrcfmi.app.plants;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import org.ngrcfmi.data.AtomicFile;
import org.ngrcfmi.data.Names;

/** The plant files that come with the program, by file name. */
public final class ShippedPlants {
  private static final List<String> NAMES =
      List.of(
          "PowerSystem.fmu",
          "Lorenz.fmu",
          "Compressor.fmu",
          "Reactor.fmu",
          "House.fmu",
          "PowerSystem.mo",
          "Lorenz.mo");

  private ShippedPlants() {}

  public static List<String> names() {
    return NAMES;
  }

  public static boolean contains(String fileName) {
    return NAMES.contains(fileName);
  }

  /** Writes a plant to {@code target}, replacing it atomically, and returns {@code target}. */
  public static Path copy(String fileName, Path target) throws IOException {
    Names.indexOf("shipped plant", fileName, NAMES);
    try (InputStream stream = ShippedPlants.class.getResourceAsStream(fileName)) {
      if (stream == null) {
        throw new FileNotFoundException(fileName + " was not built; build with Maven");
      }
      AtomicFile.write(target, stream::transferTo);
    }
    return target;
  }
}
