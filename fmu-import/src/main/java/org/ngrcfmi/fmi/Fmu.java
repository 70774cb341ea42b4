package org.ngrcfmi.fmi;

import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.fmi.internal.Archive;
import org.ngrcfmi.fmi.internal.SafeXml;
import org.ngrcfmi.fmi.internal.binary.Binaries;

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
  private final Binding binding;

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
    String label = DESCRIPTION + " in " + name;
    try {
      XMLStreamReader xml =
          SafeXml.open(
              new ByteArrayInputStream(archive.read(DESCRIPTION, MAX_DESCRIPTION_BYTES)), label);
      binding = bindingFor(xml, label, name);
      description = binding.describe(xml, name);
    } catch (XMLStreamException e) {
      throw SafeXml.malformed(label, e);
    }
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
      String hint = Names.suggestion(variable, variables.keySet()).orElse("");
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

  Binding.Calls instantiate(InstanceSettings settings) {
    return binding.instantiate(binaries, description, settings);
  }

  private static Binding bindingFor(XMLStreamReader xml, String label, String name) {
    if (!xml.getLocalName().equals("fmiModelDescription")) {
      throw new InvalidModelException(label + " is not an FMI model description");
    }
    String version =
        Objects.requireNonNullElse(xml.getAttributeValue(null, "fmiVersion"), "").strip();
    if (version.isEmpty()) {
      throw new InvalidModelException(label + " has no fmiVersion");
    }
    List<Binding> bindings = Binding.all();
    for (Binding binding : bindings) {
      if (version.startsWith(binding.version().replaceFirst("\\d+$", ""))) {
        return binding;
      }
    }
    String known = bindings.stream().map(Binding::version).collect(Collectors.joining(" or "));
    throw new InvalidModelException(
        name + " is an FMI " + version + " FMU; export it as FMI " + known);
  }
}
