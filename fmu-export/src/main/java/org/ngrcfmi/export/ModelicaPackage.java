package org.ngrcfmi.export;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.AtomicFile;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Scratch;
import org.ngrcfmi.export.internal.Amalgamation;
import org.ngrcfmi.export.internal.Archive;
import org.ngrcfmi.export.internal.ModelicaText;
import org.ngrcfmi.export.internal.NativeBuild;

/**
 * Writes a controller as a Modelica package, whose block {@code Controller} samples the same C
 * runtime as the FMU. The Modelica tool compiles that with the model. Immutable.
 */
public final class ModelicaPackage {
  /** The usual name of the package, and so of its folder. */
  public static final String NAME = ControllerFmu.IDENTIFIER;

  private static final int BYTES_PER_LINE = 32;

  private final ControllerFmu controller;
  private final @Nullable ModelicaExample example;

  private ModelicaPackage(ControllerFmu controller, @Nullable ModelicaExample example) {
    this.controller = controller;
    this.example = example;
  }

  /** The block's connectors get the names, units and descriptions of that FMU's variables. */
  public static ModelicaPackage of(ControllerFmu controller) {
    return new ModelicaPackage(controller, null);
  }

  /**
   * Adds the model {@code Examples.ClosedLoop}, with a copy of the plant's classes.
   *
   * @param plantStart as for {@link SystemSsp#withPlantStart}
   * @throws InvalidInputException if Modelica cannot wire or start the plant as its FMU was
   */
  public ModelicaPackage withExample(
      ModelicaSource source, PlantDescription plant, Map<String, ?> plantStart) {
    return new ModelicaPackage(
        controller, new ModelicaExample(controller, plant.component, source, plantStart));
  }

  /** Whether a package can have this folder's name. */
  public static boolean canBeNamed(Path folder) {
    return ModelicaText.isPlain(nameOf(folder));
  }

  /**
   * Writes the package that is named like {@code folder}. Each file is replaced atomically, and
   * {@code package.mo} last.
   */
  public void write(Path folder) throws IOException {
    String name = nameOf(folder);
    if (!canBeNamed(folder)) {
      throw new InvalidInputException(
          "'%s' cannot name a Modelica package; use letters, digits and _".formatted(name));
    }
    byte[] law = controller.controller.resource();
    Amalgamation runtime = NativeBuild.modelicaRuntime();
    String hash =
        new Archive().put("code", runtime.header("", "")).put("law", law).fingerprint().toString();
    String stem = "ngrc_" + hash.substring(0, 8);
    if (example != null) {
      for (Map.Entry<String, Path> resource : example.source().resources().entrySet()) {
        AtomicFile.write(
            folder.resolve(resource.getKey()), out -> Files.copy(resource.getValue(), out));
      }
    }
    AtomicFile.writeText(
        folder.resolve("Resources/Include/" + stem + ".h"),
        runtime.header(stem + "_", lawInC(law)));
    AtomicFile.writeText(
        folder.resolve("package.mo"),
        text(name, new ModelicaBlock(controller, stem + "_"), stem + ".h"));
  }

  /** Writes the package, under its usual name, into a zip file. */
  public void writeZip(Path file) throws IOException {
    try (Scratch scratch = Scratch.create()) {
      write(scratch.folder().resolve(NAME));
      new Archive()
          .putAll(NAME + "/", Archive.ofFolder(scratch.folder().resolve(NAME)))
          .writeZip(file);
    }
  }

  private String text(String name, ModelicaBlock block, String header) {
    String uses =
        example == null
            ? ""
            : example.source().libraries().entrySet().stream()
                .filter(
                    library ->
                        ModelicaText.isName(library.getKey()) && !library.getValue().isEmpty())
                .map(
                    l ->
                        "%s(version = %s)".formatted(l.getKey(), ModelicaText.string(l.getValue())))
                .collect(Collectors.joining(", "));
    return "within;\npackage %s \"A controller that ngrc-fmi learned from its plant\"\n"
            .formatted(name)
        + block.block()
        + block.table()
        + (example == null ? "" : "\n" + example.text(name))
        + "\n"
        + ModelicaBlock.interfaces()
        + "\n"
        + block.internal(header)
        + (uses.isEmpty() ? "" : "  annotation(uses(" + uses + "));\n")
        + "end %s;\n".formatted(name);
  }

  private static String lawInC(byte[] law) {
    var text = new StringBuilder("const unsigned char *block_law(size_t *size) {\n");
    text.append("  static const unsigned char bytes[] = {");
    for (int i = 0; i < law.length; i++) {
      text.append(i % BYTES_PER_LINE == 0 ? "\n" : "").append(law[i] & 0xff).append(',');
    }
    return text.append("};\n  *size = sizeof bytes;\n  return bytes;\n}").toString();
  }

  private static String nameOf(Path folder) {
    return String.valueOf(folder.toAbsolutePath().normalize().getFileName());
  }
}
