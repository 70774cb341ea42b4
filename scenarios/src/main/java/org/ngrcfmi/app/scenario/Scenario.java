package org.ngrcfmi.app.scenario;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.modelica.ModelicaFile;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.TextFile;
import org.ngrcfmi.learn.TwinSettings;
import org.ngrcfmi.twin.Twin;

/**
 * A scenario with its keys checked. Immutable. Each section is read when it is asked for, so a step
 * needs only the sections that it uses.
 */
public final class Scenario {
  private static final int VERSION = 2;

  private final String name;
  private final Optional<Path> folder;
  private final Node root;

  /** {@code folder} is where relative paths start, or empty for a shipped scenario. */
  private Scenario(String name, Optional<Path> folder, Node root) {
    this.name = name;
    this.folder = folder;
    this.root = root;
  }

  /** Reads a YAML or JSON file, or else the shipped scenario of that name. */
  public static Scenario load(String fileOrName) throws IOException {
    Path file = Path.of(fileOrName);
    if (Files.isRegularFile(file)) {
      Path absolute = file.toAbsolutePath().normalize();
      String stem = String.valueOf(absolute.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
      Optional<Path> folder = Optional.ofNullable(absolute.getParent());
      if (Files.size(file) > 4 << 20 || fileOrName.matches("(?i).*\\.(fmu|ssp|mo)")) {
        throw new InvalidInputException(
            fileOrName
                + " is not a scenario file (YAML or JSON, up to 1 MB); see 'ngrc init', or give a"
                + " plant its goal with --track SIGNAL=MIN:MAX");
      }
      return of(stem, folder, Node.parse(TextFile.read(file), fileOrName));
    }
    List<String> shipped = ShippedScenarios.names();
    if (shipped.contains(fileOrName)) {
      return of(
          fileOrName, Optional.empty(), Node.parse(ShippedScenarios.text(fileOrName), fileOrName));
    }
    if (Files.isDirectory(file)) {
      throw new InvalidInputException(fileOrName + " is a folder, not a scenario file");
    }
    throw new InvalidInputException(
        fileOrName.matches(".*[./\\\\].*")
            ? fileOrName + ": no such file"
            : Names.unknown("scenario", fileOrName, shipped));
  }

  /** Whether a command's argument names a plant, and so no scenario. */
  public static boolean isPlant(String fileOrName) {
    return fileOrName.matches("(?i).*\\.(fmu|mo)") || Files.isDirectory(Path.of(fileOrName));
  }

  /** A scenario that has nothing but its plant, which is named as on the command line. */
  public static Scenario ofPlant(String file) {
    Path absolute = Path.of(file).toAbsolutePath().normalize();
    String stem = String.valueOf(absolute.getFileName()).replaceFirst("(?i)(?<=.)\\.(fmu|mo)$", "");
    String name = absolute.endsWith("package.mo") ? ModelicaFile.of(absolute).stem() : stem;
    String text = "plant: {fmu: " + quoted(file) + "}";
    return of(name, Optional.of(Path.of("")), NodeParser.value(text, "", file));
  }

  /** Text whose paths start in the working folder. {@code name} names it in messages. */
  public static Scenario parse(String text, String name) {
    return of(name, Optional.of(Path.of("")), Node.parse(text, name));
  }

  /** What a twin says of its plant, for those who have recordings and no scenario file. */
  public static Scenario of(Twin twin) {
    String signals =
        twin.signals().stream().map(Scenario::quoted).collect(Collectors.joining(", "));
    String inputs =
        IntStream.range(1, twin.inputs().size())
            .mapToObj(i -> quoted(twin.inputs().get(i)) + ": " + twin.inputValues().get(i))
            .collect(Collectors.joining(", "));
    String text =
        "plant: {step: %s, signals: [%s], parameter: %s, inputs: {%s}}"
            .formatted(twin.step(), signals, quoted(twin.parameter()), inputs);
    return of("twin", Optional.of(Path.of("")), NodeParser.value(text, "", "the command line"));
  }

  private static Scenario of(String name, Optional<Path> folder, Node root) {
    if (!root.isMap()) {
      throw root.error("is no scenario: it needs the keys plant, training and goal");
    }
    Node version = root.get("version");
    if (version.isPresent() && version.number() != 1 && version.number() != VERSION) {
      throw version.error("is " + version.text() + ", and this release reads up to " + VERSION);
    }
    return new Scenario(name, folder, Keys.checked(root));
  }

  /** With each {@code key=value} applied: a dotted key, and YAML. An empty value unsets the key. */
  public Scenario with(List<String> assignments) {
    Scenario changed = this;
    for (String assignment : assignments) {
      changed = changed.with(assignment, "--set " + assignment);
    }
    return changed;
  }

  /** With one {@code key=value} applied, which messages trace back to {@code origin}. */
  public Scenario with(String assignment, String origin) {
    return new Scenario(name, folder, Keys.set(root, assignment, origin));
  }

  /** With a value in YAML at a path of keys, which may hold any letters. */
  public Scenario with(List<String> keys, String yaml, String origin) {
    return new Scenario(name, folder, Keys.set(root, keys, yaml, origin));
  }

  /** Text as a value of {@link #with}, whatever letters it has. */
  public static String quoted(String text) {
    return NodeWriter.scalar(text);
  }

  /** Reads every section that a transition needs, so that a mistake shows before any work. */
  public Scenario validated() {
    plant().file();
    for (String key : TrackingOptions.ownKeys()) {
      if (has(key)) {
        throw at(key.split("\\.")).error("needs 'goal.track'");
      }
    }
    List<Object> unused =
        List.of(training(), twin(), goal(), control(), trials(), seed(), wantsMargins());
    return this;
  }

  /** The shipped name, or the file's name without its ending. */
  public String name() {
    return name;
  }

  public String description() {
    return root.get("description").or("", Node::text).strip();
  }

  public int seed() {
    return root.get("seed").or(1, seed -> seed.integer(0, Integer.MAX_VALUE));
  }

  /** Whether the goal is to hold set points, and not a transition. */
  public boolean isTracking() {
    return has("goal.track");
  }

  /** The plant's file; for a shipped plant, just its name. */
  public Path plantFile() {
    return PlantSettings.file(PlantSettings.locate(root.get("plant"), folder));
  }

  /** Which model of a Modelica file or package is the plant, if the scenario says. */
  public @Nullable String plantModel() {
    return at("plant", "model").optional(Node::text);
  }

  /** The plant's start values, for either kind of goal. */
  public Map<String, String> plantStartValues() {
    return at("plant", "start-values").each(Node::text);
  }

  /** With a model that {@code --model} names, or unchanged for null. */
  public Scenario withModel(@Nullable String model) {
    return model == null
        ? this
        : with(List.of("plant", "model"), quoted(model), "--model " + model);
  }

  /** The plant of a transition. */
  public PlantSettings plant() {
    if (isTracking()) {
      throw at("goal", "track")
          .error("needs 'ngrc run', without shards; this command is for transitions");
    }
    return PlantSettings.read(root.get("plant"), folder);
  }

  public TrainingSettings training() {
    return TrainingSettings.read(root.get("training"), plant());
  }

  public TwinSettings twin() {
    Node twin = root.get("twin");
    return twin.checked(
        () ->
            new TwinSettings(
                twin.get("features").optional(kind -> kind.choice(TwinSettings.Kind.class)),
                twin.get("order").optional(Scenario::count),
                twin.get("parameter-order").optional(Scenario::count),
                twin.get("taps").optional(Scenario::count),
                twin.get("spacing").optional(Scenario::count),
                twin.get("ridge").optional(Node::positive),
                twin.get("orders").optional(n -> n.items().stream().map(Scenario::count).toList()),
                twin.get("state-powers").optional(Scenario::count),
                twin.get("gamma").optional(Node::number)));
  }

  public GoalSettings goal() {
    return GoalSettings.read(root.get("goal"), plant(), version());
  }

  public ControlOptions control() {
    return ControlOptions.read(root, plant());
  }

  public TrialSettings trials() {
    return TrialSettings.read(root.get("trials"), root.get("control").get("output-delay"));
  }

  public boolean wantsMargins() {
    return root.get("trials").get("margins").or(true, Node::bool);
  }

  /** For a plant that runs away by itself: with no warm-up, unless the scenario has one. */
  public TrialSettings trialsAtOnce() {
    return (has("trials.warm-up") ? this : with("trials.warm-up=[0, 0]", "an unstable start"))
        .trials();
  }

  /** Whether a dotted key, such as {@code goal.keep}, has a value. */
  boolean has(String key) {
    Node node = root;
    for (String part : key.split("\\.", -1)) {
      node = node.get(part);
    }
    return node.isPresent();
  }

  /** The node at a path of keys, for messages that name its line. */
  public Node at(String... keys) {
    Node node = root;
    for (String key : keys) {
      node = node.isMap() ? node.get(key) : node;
    }
    return node;
  }

  /** This scenario as a file that finds its plant's FMU at {@code plantFile}. */
  public String yaml(String plantFile) {
    Node versioned = Node.map("", "", Map.of("version", Node.scalar("", "", "" + version())));
    Scenario compiled = has("plant.model") ? with(List.of("plant.model=")) : this;
    for (var entry :
        compiled.with(List.of("plant.fmu=" + quoted(plantFile))).root.entries().entrySet()) {
      versioned = versioned.with(entry.getKey(), entry.getValue());
    }
    return NodeWriter.yaml(versioned);
  }

  /** A file that names no version has the first. */
  private int version() {
    return root.get("version").or(1, node -> node.integer(1, VERSION));
  }

  private static int count(Node node) {
    return node.integer(0, 10_000);
  }
}
