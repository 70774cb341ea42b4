package org.ngrcfmi.ssp;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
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
import org.ngrcfmi.fmi.internal.Archive;

/** Reads an SSP 1.0 package of one flat system, and refuses whatever it would have to ignore. */
final class SspReader {
  private static final String STRUCTURE = "SystemStructure.ssd";
  private static final String FMU_TYPE = "application/x-fmu-sharedlibrary";
  private static final int MAX_XML_BYTES = 16 << 20;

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

  void read(Consumer<String> notes) {
    try (Archive archive = Archive.open(file, file.toString())) {
      if (!archive.names().contains(STRUCTURE)) {
        throw new InvalidInputException(file + " is not an SSP package: it has no " + STRUCTURE);
      }
      XmlElement root = xml(archive, STRUCTURE);
      XmlElement system = system(root);
      archive.unpack(folder);
      SspBindings bindings =
          new SspBindings(assembly, binding -> xml(archive, source(archive, binding)), notes);
      Map<String, SspConnections.Component> components = new LinkedHashMap<>();
      for (XmlElement element : system.find("Elements", "*")) {
        Part part = component(archive, element);
        if (components.put(element.required("name"), new SspConnections.Component(part, element))
            != null) {
          throw element.error("two components are named '" + element.required("name") + "'");
        }
        bindings.apply(element, part.prefix());
      }
      new SspConnections(assembly, system, components).read();
      // A system's bindings take precedence over its components'.
      bindings.apply(system, "");
      assembly.experiment = experiment(root);
    }
  }

  private XmlElement xml(Archive archive, String entry) {
    if (!archive.names().contains(entry)) {
      throw new InvalidInputException(file + " has no file " + entry);
    }
    return XmlElement.parse(archive.read(entry, MAX_XML_BYTES), entry + " in " + file);
  }

  private static XmlElement system(XmlElement root) {
    List<XmlElement> systems = root.find("System");
    if (!root.name().equals("SystemStructureDescription") || systems.size() != 1) {
      throw root.error("this is not the description of one system");
    }
    String version = root.required("version");
    if (!version.startsWith("1.")) {
      throw root.error("the version is " + version + ", but only SSP 1.0 is supported");
    }
    if (systems.get(0).find("Elements", "*").isEmpty()) {
      throw systems.get(0).error("the system has no components");
    }
    return systems.get(0);
  }

  private Part component(Archive archive, XmlElement element) {
    if (!element.name().equals("Component")) {
      throw element.unsupported(
          element.name().equals("System") ? "nested systems" : "signal dictionaries");
    }
    if (!element.attribute("type", FMU_TYPE).equals(FMU_TYPE)) {
      throw element.unsupported("components of type " + element.required("type"));
    }
    String name = element.required("name");
    Part part = assembly.add(Fmu.open(folder.resolve(source(archive, element))), name + ".");
    // Components may share an FMU whose instances cannot share a process.
    part.settings().name(name + " (" + part.fmu().name() + ")").privateLibrary(true);
    for (InterfaceType type : InterfaceType.values()) {
      if (type.toString().equals(element.attribute("implementation", "any"))) {
        part.choose(type);
      }
    }
    return part;
  }

  /** The file or folder inside the package that a relative URI names. */
  private static String source(Archive archive, XmlElement element) {
    String uri = element.required("source");
    String plain = uri.replace('\\', '/').replaceFirst("^(\\./)+", "").replaceFirst("/$", "");
    String escaped = plain.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25");
    return Stream.of(URLDecoder.decode(escaped, StandardCharsets.UTF_8), plain)
        .filter(
            path ->
                archive.names().stream().anyMatch(n -> n.equals(path) || n.startsWith(path + "/")))
        .findFirst()
        .orElseThrow(() -> element.error("the source " + uri + " is not inside the package"));
  }

  private Experiment experiment(XmlElement root) {
    XmlElement given = root.find("DefaultExperiment").stream().findFirst().orElse(root);
    return new Experiment(
        given.number("startTime"), given.number("stopTime"), stepSize(root), null);
  }

  /** SSP 1.0 has no step size, so tools note theirs in annotations; else the FMUs' smallest. */
  private @Nullable Double stepSize(XmlElement root) {
    Stream<Double> annotated =
        root.descendants()
            .filter(element -> element.name().startsWith("FixedStep"))
            .flatMap(element -> Stream.of("stepSize", "baseStepSize").map(element::number))
            .filter(Objects::nonNull);
    Stream<Double> suggested =
        assembly.parts.stream()
            .map(part -> part.fmu().description().defaultExperiment().stepSize())
            .filter(step -> step != null && step > 0)
            .sorted();
    return Stream.concat(annotated, suggested).findFirst().orElse(null);
  }
}
