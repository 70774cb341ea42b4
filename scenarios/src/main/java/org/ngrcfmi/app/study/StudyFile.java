package org.ngrcfmi.app.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.ngrcfmi.app.scenario.Node;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.scenario.ShippedScenarios;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.TextFile;

/** A study as it is written: a sweep, a bifurcation diagram, or a group of other studies. */
public final class StudyFile {
  private static final int VERSION = 1;
  private static final String GROUP = "studies";

  private final String name;
  private final Optional<Path> folder;
  private final Node root;

  /** {@code folder} is where relative paths start, or empty for a shipped study. */
  private StudyFile(String name, Optional<Path> folder, Node root) {
    if (!root.isMap()) {
      throw root.error("is no study: it needs the key 'scenario', or 'studies' for a group");
    }
    Node version = root.get("version");
    if (version.isPresent() && version.number() != VERSION) {
      throw version.error("is " + version.text() + ", and this release reads " + VERSION);
    }
    this.name = name;
    this.folder = folder;
    this.root = root;
  }

  /** The studies that come with the program. */
  public static List<String> shipped() {
    return resource("index.txt").lines().filter(line -> !line.isBlank()).toList();
  }

  /** Reads a YAML or JSON file, or else the shipped study of that name. */
  public static StudyFile load(String fileOrName) throws IOException {
    return load(fileOrName, Optional.of(Path.of("")));
  }

  private static StudyFile load(String written, Optional<Path> from) throws IOException {
    Optional<Path> file = existing(written, from);
    if (file.isPresent()) {
      String stem = String.valueOf(file.get().getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
      Node root = Node.parse(TextFile.read(file.get()), file.get().toString());
      return new StudyFile(stem, Optional.of(file.get().resolveSibling("")), root);
    }
    if (!shipped().contains(written)) {
      throw new InvalidInputException(missing("study", written, shipped()));
    }
    return new StudyFile(
        written, Optional.empty(), Node.parse(resource(written + ".yaml"), written));
  }

  /** The shipped name, or the file's name without its ending. */
  public String name() {
    return name;
  }

  public String title() {
    return root.get("title").or(name, Node::text).strip();
  }

  boolean isGroup() {
    return root.get(GROUP).isPresent();
  }

  /** The studies of a group, or else this one. */
  List<StudyFile> members() throws IOException {
    if (!isGroup()) {
      return List.of(this);
    }
    root.allowOnly(List.of("version", "title", "description", GROUP));
    List<StudyFile> members = new ArrayList<>();
    for (Node item : root.get(GROUP).items()) {
      if (existing(item.text(), folder).isEmpty() && !shipped().contains(item.text())) {
        throw item.complaint(missing("study", item.text(), shipped()));
      }
      StudyFile member = load(item.text(), folder);
      if (member.isGroup()) {
        throw item.complaint("'" + item.text() + "' is itself a group; list its studies here");
      }
      if (member.name.matches("\\.+")
          || members.stream().anyMatch(other -> other.name.equalsIgnoreCase(member.name))) {
        throw item.complaint("each study of a group needs a name of its own for its folder");
      }
      members.add(member);
    }
    if (members.isEmpty()) {
      throw root.get(GROUP).error("lists no study");
    }
    return members;
  }

  Node root() {
    return root;
  }

  /** The scenario that the study names: a file beside it, or else a shipped one. */
  Scenario scenario() throws IOException {
    Node node = root.get("scenario");
    Optional<Path> file = existing(node.text(), folder);
    if (file.isEmpty() && !ShippedScenarios.names().contains(node.text())) {
      throw node.complaint(missing("scenario", node.text(), ShippedScenarios.names()));
    }
    return Scenario.load(file.map(Path::toString).orElse(node.text()));
  }

  private static Optional<Path> existing(String written, Optional<Path> from) {
    return from.map(start -> start.resolve(written.replace('\\', '/')))
        .filter(Files::isRegularFile);
  }

  private static String missing(String kind, String written, List<String> shipped) {
    return written.matches(".*[./\\\\].*")
        ? written + ": no such file"
        : Names.unknown(kind, written, shipped);
  }

  private static String resource(String file) {
    try (InputStream in = StudyFile.class.getResourceAsStream(file)) {
      return new String(Objects.requireNonNull(in, file).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
