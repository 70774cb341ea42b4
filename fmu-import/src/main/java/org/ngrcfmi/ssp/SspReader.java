package org.ngrcfmi.ssp;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.fmi.ModelDescription.Experiment;
import org.ngrcfmi.fmi.Unit;
import org.ngrcfmi.fmi.internal.Archive;
import org.ngrcfmi.fmi.internal.xml.XmlElement;

/** Reads a package of SSP 1.0 or 2.0, and refuses whatever it would have to ignore. */
final class SspReader {
  private static final String STRUCTURE = "SystemStructure.ssd";
  private static final String FMU_TYPE = "application/x-fmu-sharedlibrary";
  private static final int MAX_ELEMENTS = 1000;

  private final Path file;
  private final Path folder;
  private final Assembly assembly;

  /** {@code folder} is empty and receives the package's files. */
  SspReader(Path file, Path folder, Assembly assembly) {
    this.file = file;
    this.folder = folder;
    this.assembly = assembly;
  }

  static boolean accepts(Path path) {
    return path.toString().toLowerCase(Locale.ROOT).endsWith(".ssp")
        || Files.isRegularFile(path.resolve(STRUCTURE));
  }

  /** {@code startValues} serve here only to size arrays. */
  void read(Map<String, String> startValues, Consumer<String> notes) {
    try (Archive archive = Archive.open(file, file.toString())) {
      if (!archive.names().contains(STRUCTURE)) {
        throw new InvalidInputException(file + " is not an SSP package: it has no " + STRUCTURE);
      }
      var files = new SspFiles(archive, file, folder);
      XmlElement root = files.xml(STRUCTURE);
      List<Element> elements = elements(root);
      archive.unpack(folder);
      Map<String, Unit> units = root.units("Units");
      var bindings = new SspBindings(elements, files, units);
      var sizes = bindings.sizes(elements.get(elements.size() - 1), startValues);
      Map<Element, Part> parts = new HashMap<>();
      for (Element element : elements) {
        if (!element.isSystem()) {
          parts.put(
              element, component(files, element, sizes.getOrDefault(element, Map.of()), notes));
        }
      }
      var connections = new SspConnections(assembly, elements, parts, units, notes);
      bindings.apply(assembly, connections, notes);
      assembly.experiment = experiment(root);
    }
  }

  private static List<Element> elements(XmlElement root) {
    List<XmlElement> systems = root.find("System");
    if (!root.name().equals("SystemStructureDescription") || systems.size() != 1) {
      throw root.error("this is not the description of one system");
    }
    String version = root.required("version");
    if (!version.matches("[12]\\..*")) {
      throw root.error("the version is " + version + ", but only SSP 1.0 and 2.0 are supported");
    }
    List<Element> elements = new Element(systems.get(0), "", 0).withDescendants().toList();
    if (elements.stream().allMatch(Element::isSystem)) {
      throw systems.get(0).error("the system has no components");
    }
    if (elements.size() > MAX_ELEMENTS) {
      throw root.error(
          "there are more than the limit of " + MAX_ELEMENTS + " components and systems");
    }
    return elements;
  }

  private Part component(
      SspFiles files, Element element, Map<String, String> values, Consumer<String> notes) {
    XmlElement xml = element.xml();
    if (!xml.attribute("type", FMU_TYPE).equals(FMU_TYPE)) {
      throw xml.unsupported("components of type " + xml.required("type"));
    }
    String implementation = xml.attribute("implementation", "any");
    if (implementation.equals("ScheduledExecution")) {
      throw xml.unsupported("components under scheduled execution");
    }
    String prefix = element.prefix();
    String name = prefix.substring(0, prefix.length() - 1);
    if (assembly.parts.stream().anyMatch(other -> other.prefix().equals(prefix))) {
      notes.accept(
          "%s: two components have the full name '%s'. A value goes to both, and the output shows the first"
              .formatted(xml.place(), name));
    }
    Part part = assembly.add(Fmu.open(folder.resolve(files.source(xml)), values), prefix);
    // Components may share an FMU whose instances cannot share a process.
    part.settings().name(name + " (" + part.fmu().name() + ")").privateLibrary(true);
    for (InterfaceType type : InterfaceType.values()) {
      if (type.toString().equals(implementation)) {
        part.choose(type);
      }
    }
    return part;
  }

  private Experiment experiment(XmlElement root) {
    XmlElement given = root.find("DefaultExperiment").stream().findFirst().orElse(root);
    return new Experiment(
        given.number("startTime"), given.number("stopTime"), stepSize(root), null);
  }

  /** SSP has no step size, so tools note theirs in annotations; else the FMUs' smallest. */
  private @Nullable Double stepSize(XmlElement root) {
    Stream<Double> annotated =
        root.descendants()
            .filter(element -> element.name().startsWith("FixedStep"))
            .flatMap(element -> Stream.of("stepSize", "baseStepSize").map(element::number))
            .filter(Objects::nonNull)
            .sorted();
    Stream<Double> suggested =
        assembly.parts.stream()
            .map(part -> part.fmu().description().defaultExperiment().stepSize())
            .filter(step -> step != null && step > 0)
            .sorted();
    return Stream.concat(annotated, suggested).findFirst().orElse(null);
  }
}
