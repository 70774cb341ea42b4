package org.ngrcfmi.fmi;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.fmi.internal.Archive;

/**
 * An FMI 2.0 FMU: a zip archive or an unpacked folder. Opening it runs none of its code and writes
 * nothing; the first instance unpacks and loads it. Close its instances before the FMU.
 */
public final class Fmu implements AutoCloseable {
  private static final String DESCRIPTION = "modelDescription.xml";
  private static final int MAX_DESCRIPTION_BYTES = 64 << 20;

  private final String name;
  private final ModelDescription description;
  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final Binaries binaries;

  private Fmu(String name, Archive archive) {
    this.name = name;
    if (!archive.names().contains(DESCRIPTION)) {
      String hint =
          archive.names().stream()
              .filter(entry -> entry.endsWith("/" + DESCRIPTION))
              .findFirst()
              .map(entry -> " at its top (there is " + entry + ")")
              .orElse("");
      throw new InvalidModelException(name + " is not an FMU: it has no " + DESCRIPTION + hint);
    }
    description = DescriptionReader.read(archive.read(DESCRIPTION, MAX_DESCRIPTION_BYTES), name);
    description.variables().forEach(variable -> variables.putIfAbsent(variable.name(), variable));
    binaries = new Binaries(archive, name);
  }

  /**
   * Checks the archive and reads its description.
   *
   * @throws InvalidModelException if it is no usable FMI 2.0 FMU
   */
  public static Fmu open(Path path) {
    Path file = path.toAbsolutePath().normalize().getFileName();
    String name = file == null ? path.toString() : file.toString();
    Archive archive = Archive.open(path, name);
    try {
      return new Fmu(name, archive);
    } catch (RuntimeException e) {
      archive.close();
      throw e;
    }
  }

  /** The file's name, as messages give it. */
  public String name() {
    return name;
  }

  public ModelDescription description() {
    return description;
  }

  /** The platforms that it has binaries for, such as linux64. */
  public List<String> platforms() {
    return binaries.platforms();
  }

  public boolean hasSources() {
    return binaries.hasSources();
  }

  public Optional<Variable> findVariable(String variable) {
    return Optional.ofNullable(variables.get(variable));
  }

  /**
   * The variable of that name.
   *
   * @throws InvalidModelException naming the nearest variable, if there is none
   */
  public Variable variable(String variable) {
    Variable found = variables.get(variable);
    if (found == null) {
      String hint = nearest(variable).map(near -> "; did you mean '" + near + "'?").orElse("");
      throw new InvalidModelException(name + " has no variable '" + variable + "'" + hint);
    }
    return found;
  }

  /** Starts the settings of a new instance. */
  public InstanceBuilder instance() {
    return new InstanceBuilder(this);
  }

  /** Unloads the binary and removes the unpacked files. */
  @Override
  public void close() {
    binaries.close();
  }

  Binaries binaries() {
    return binaries;
  }

  private Optional<String> nearest(String typed) {
    String lower = typed.toLowerCase(Locale.ROOT);
    LevenshteinDistance edits = LevenshteinDistance.getDefaultInstance();
    return variables.keySet().stream()
        .min(
            Comparator.<String>comparingInt(v -> edits.apply(lower, v.toLowerCase(Locale.ROOT)))
                // Of equally near names, the longest shares the most with what was typed.
                .thenComparingInt(v -> -v.length()));
  }
}
