package org.ngrcfmi.app.scenario;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.modelica.ModelicaFile;
import org.ngrcfmi.app.plants.ShippedPlants;
import org.ngrcfmi.control.Duty;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.TextFile;
import org.ngrcfmi.data.TimeHints;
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

      Optional<Path> folder = Optional.ofNullable(absolute.getParent());
      if (Files.size(file) > 4 << 20
          || fileOrName.matches("(?i).*\\.(fmu|ssp|mo)")
          || RecordingPaths.isRecordings(fileOrName)) {
        throw new InvalidInputException(
            fileOrName
                + " is not a scenario file (YAML or JSON, up to 1 MB); see 'ngrc init', or give a"
                + " plant its goal with --track SIGNAL=MIN:MAX");
      }
      return of(stem(absolute, "[^.]*"), folder, Node.parse(TextFile.read(file), fileOrName));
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

  /** Whether a command's argument names a model, and so no scenario. */
  public static boolean isModel(String fileOrName) {
    return fileOrName.matches("(?i).*\\.(fmu|mo)")
        || (Files.isDirectory(Path.of(fileOrName)) && !RecordingPaths.isRecordings(fileOrName));
  }

  /** A scenario that has nothing but its plant, which is named as on the command line. */
  public static Scenario ofModel(String file) {
    Path absolute = Path.of(file).toAbsolutePath().normalize();
    String name =
        absolute.endsWith("package.mo")
            ? ModelicaFile.of(absolute).stem()
            : stem(absolute, "(fmu|mo)");
    return of(name, file, Map.of("fmu", file));
  }

  /** The same for recordings. */
  public static Scenario ofRecordings(List<String> files) {
    return of(stem(Path.of(files.get(0)), "\\w+"), files.get(0), Map.of("recordings", files));
  }

  /** A scenario of these keys under {@code plant}, with paths that start in the working folder. */
  public static Scenario of(String name, String origin, Map<String, ?> plant) {
    return of(name, Optional.of(Path.of("")), Node.of(origin, "", Map.of("plant", plant)));
  }

  private static String stem(Path file, String endings) {
    return String.valueOf(file.toAbsolutePath().normalize().getFileName())
        .replaceFirst("(?i)(?<=.)\\." + endings + "$", "");
  }

  /** Text whose paths start in the working folder. {@code name} names it in messages. */
  public static Scenario parse(String text, String name) {
    return of(name, Optional.of(Path.of("")), Node.parse(text, name));
  }

  /** What a twin says of its plant, for those who have recordings and no scenario file. */
  public static Scenario of(Twin twin) {
    Map<String, Double> inputs = new LinkedHashMap<>();
    IntStream.range(1, twin.inputs().size())
        .forEach(i -> inputs.put(twin.inputs().get(i), twin.inputValues().get(i)));
    return of(
        "twin",
        "the command line",
        Map.of(
            "step",
            twin.step(),
            "signals",
            twin.signals(),
            "parameter",
            twin.parameter(),
            "inputs",
            inputs));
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

  /**
   * With a value at a path of keys, which may hold any letters.
   *
   * @param value text, a number, a flag, a list or a map of those; null unsets the key
   */
  public Scenario set(String origin, @Nullable Object value, String... keys) {
    return new Scenario(name, folder, Keys.set(root, List.of(keys), value, origin));
  }

  /** The same if an option was given, and else this scenario. */
  public Scenario given(String option, @Nullable Object value, String... keys) {
    return value == null ? this : set(option + " " + value, value, keys);
  }

  public Scenario named(String other) {
    return new Scenario(other, folder, root);
  }

  /** Text as a value in YAML, whatever letters it has. */
  public static String quoted(String text) {
    return NodeWriter.scalar(text);
  }

  /** Reads every section that a transition needs, so that a mistake shows before any work. */
  public Scenario validated() {
    for (String key : TrackingOptions.OWN_KEYS) {
      if (has(key)) {
        throw at(key.split("\\.")).error("needs 'goal.track'");
      }
    }
    for (Node actuator : at("plant", "actuators").entries().values()) {
      for (String key : List.of("travel", "levels", "dwell")) {
        if (actuator.isMap() && actuator.get(key).isPresent()) {
          throw actuator.get(key).error("needs 'goal.track'");
        }
      }
    }
    if (has("trials.requests") && !has("goal.range")) {
      throw at("trials", "requests").error("needs 'goal.range'");
    }
    plant();
    plantFile();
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

  /** Whether the goal is to hold set points or to keep bands, and not a transition. */
  public boolean isTracking() {
    return Stream.of("goal.track", "goal.keep", "goal.minimise", "goal.duty").anyMatch(this::has);
  }

  /** The plant's file; for a shipped plant, just its name. */
  public Path plantFile() {
    if (!has("plant.fmu")) {
      throw new InvalidInputException("the scenario names no plant: 'plant.fmu' is missing");
    }
    // A bare name with no such file beside the scenario is left for the shipped plants.
    String portable = at("plant", "fmu").text().replace('\\', '/');
    Path file = folder.orElse(Path.of("")).resolve(portable).toAbsolutePath().normalize();
    return ShippedPlants.contains(portable) && (folder.isEmpty() || !Files.exists(file))
        ? Path.of(portable)
        : file;
  }

  /** Which model of a Modelica file or package is the plant, if the scenario says. */
  public @Nullable String plantModel() {
    return at("plant", "model").optional(Node::text);
  }

  /** The plant's start values, for either kind of goal. */
  public Map<String, String> plantStartValues() {
    return at("plant", "start-values").each(Node::text);
  }

  /** The files of {@code plant.recordings}; none if the plant is a model. */
  public List<Path> recordings() throws IOException {
    Node named = at("plant", "recordings");
    if (named.isPresent() && has("plant.fmu")) {
      throw named.error("cannot stand beside 'plant.fmu': a plant is either recorded or modelled");
    }
    return RecordingPaths.of(named, folder.orElse(Path.of("")));
  }

  /**
   * The table of {@code goal.duty}, or null. {@code notes} hears what was assumed in reading it.
   */
  public @Nullable Duty duty(Consumer<String> notes) {
    if (!has("goal.duty")) {
      return null;
    }
    // With recordings, the keys about times are theirs.
    var hints = has("plant.recordings") ? TimeHints.NONE : ReadingKeys.hints(at("plant"), null);
    try {
      if (folder.isEmpty() && ShippedScenarios.hasTable(at("goal", "duty").text())) {
        return ShippedScenarios.duty(at("goal", "duty").text());
      }
      return DutyFile.read(dutyFile(), hints, notes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The user's file of the duty, if there is one. */
  public Optional<Path> dutySource() {
    return has("goal.duty") ? Optional.of(dutyFile()).filter(Files::exists) : Optional.empty();
  }

  private Path dutyFile() {
    return folder
        .orElse(Path.of(""))
        .resolve(at("goal", "duty").text().replace('\\', '/'))
        .toAbsolutePath()
        .normalize();
  }

  /** The user's files that the plant and the duty are read from. */
  public List<Path> sources() throws IOException {
    return Stream.concat(
            has("plant.recordings")
                ? recordings().stream()
                : Stream.of(plantFile()).filter(Path::isAbsolute),
            dutySource().stream())
        .toList();
  }

  /** The plant of a transition. */
  public PlantSettings plant() {
    if (isTracking()) {
      throw at("goal", has("goal.track") ? "track" : "keep")
          .error("needs 'ngrc run', without shards; this command is for transitions");
    }
    return PlantSettings.read(root.get("plant"));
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
    return TrialSettings.read(
        root.get("trials"), root.get("control").get("output-delay"), has("goal.range"));
  }

  public boolean allowsUntrusted() {
    return at("goal", "allow-untrusted").or(false, Node::bool);
  }

  public boolean wantsMargins() {
    return root.get("trials").get("margins").or(true, Node::bool);
  }

  public boolean wantsBaseline() {
    return root.get("trials").get("baseline").or(true, Node::bool);
  }

  /** For a plant that runs away by itself: with no warm-up, unless the scenario has one. */
  public TrialSettings trialsAtOnce() {
    return (has("trials.warm-up")
            ? this
            : set("an unstable start", List.of(0, 0), "trials", "warm-up"))
        .trials();
  }

  /** Whether a dotted key, such as {@code goal.keep}, has a value. */
  public boolean has(String key) {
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

  /** This scenario with its plant's FMU at {@code file}, in place of any other source. */
  public Scenario withFmu(String file) {
    Scenario compiled = has("plant.model") ? set(file, null, "plant", "model") : this;
    return (has("plant.recordings") ? compiled.set(file, null, "plant", "recordings") : compiled)
        .set(file, file, "plant", "fmu");
  }

  /** This scenario as a file. */
  public String yaml() {
    Node versioned = Node.of("", "", Map.of("version", version()));
    for (var entry : root.entries().entrySet()) {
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
