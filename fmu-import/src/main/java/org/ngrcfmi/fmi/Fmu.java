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
import org.ngrcfmi.fmi.internal.ArrayText;
import org.ngrcfmi.fmi.internal.SafeXml;
import org.ngrcfmi.fmi.internal.binary.Binaries;

/**
 * An FMU of FMI 2.0 or 3.0: a zip archive or an unpacked folder. Opening it runs none of its code
 * and writes nothing; the first instance unpacks and loads it. Close its instances before the FMU.
 */
public final class Fmu implements AutoCloseable {
  private static final String DESCRIPTION = "modelDescription.xml";
  private static final int MAX_DESCRIPTION_BYTES = 64 << 20;

  private final String name;
  private final ModelDescription description;
  private final Map<String, Variable> variables = new LinkedHashMap<>();
  final Map<String, Object> structure = new LinkedHashMap<>();
  private final Binaries binaries;
  private final String version;
  final Binding.Declaration declaration;

  private Fmu(String name, Archive archive, Map<String, ?> startValues) {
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
      Binding binding = bindingFor(xml, label, name);
      version = binding.version();
      declaration = binding.describe(xml, name, startValues);
      description = declaration.description();
    } catch (XMLStreamException e) {
      throw SafeXml.malformed(label, e);
    }
    description.variables().forEach(variable -> variables.putIfAbsent(variable.name(), variable));
    binaries = new Binaries(archive, name);
    startValues.forEach(
        (variable, value) ->
            findVariable(variable)
                .filter(this::isStructural)
                .ifPresent(found -> structure.put(variable, value)));
  }

  /**
   * Checks the archive and reads its description.
   *
   * @throws InvalidModelException if it is no usable FMU
   */
  public static Fmu open(Path path) {
    return open(path, Map.of());
  }

  /**
   * Also takes the structural parameters among {@code startValues}, which set the sizes of arrays,
   * for all its instances. The other values are not used.
   */
  public static Fmu open(Path path, Map<String, ?> startValues) {
    Path file = path.toAbsolutePath().normalize().getFileName();
    String name = file == null ? path.toString() : file.toString();
    Archive archive = Archive.open(path, name);
    try {
      return new Fmu(name, archive, startValues);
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

  /** "2.0" or "3.0". */
  public String version() {
    return version;
  }

  /** The elements of an FMI 3 array, named as {@code x[1]}, row by row; none for any other name. */
  public List<Variable> elements(String array) {
    return declaration.elements(array);
  }

  /** Start values with each whole array's, such as "1 2 3", given to its elements. */
  public Map<String, String> byElement(Map<String, String> startValues) {
    Map<String, String> values = new LinkedHashMap<>();
    startValues.forEach(
        (variable, value) -> {
          List<Variable> elements = elements(variable);
          if (elements.isEmpty()) {
            values.put(variable, value);
          } else {
            List<String> parts = ArrayText.split(variable, value, elements.size());
            for (int i = 0; i < parts.size(); i++) {
              values.putIfAbsent(elements.get(i).name(), parts.get(i));
            }
          }
        });
    return values;
  }

  /** A variable's type as the description spells it, such as Real or UInt8. */
  public String typeName(Variable variable) {
    return declaration.typeName(variable);
  }

  /** Whether a parameter is a structural one of FMI 3. */
  public boolean isStructural(Variable variable) {
    return declaration.isStructural(variable);
  }

  /** Internal: whether a variable is a difference, to which its unit's offset does not apply. */
  public boolean isRelative(Variable variable) {
    return declaration.isRelative(variable);
  }

  /** Whether a numeric variable can have this value. */
  public boolean canHold(Variable variable, double value) {
    return StartValues.convert(this, variable, value) != null;
  }

  /** The first of a variable's aliases, which may be itself. */
  public Variable original(Variable variable) {
    return declaration.original(variable);
  }

  /** Whether an output may follow an input at once: it declares so, or declares nothing. */
  public boolean feedsThrough(Variable input, Variable output) {
    return declaration.feedsThrough(input, output);
  }

  /** The units that it defines in terms of the SI, by name. */
  public Map<String, Unit> units() {
    return Map.copyOf(declaration.units());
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
    return declaration.instantiate(binaries, settings);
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
