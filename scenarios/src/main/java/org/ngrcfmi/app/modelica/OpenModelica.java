package org.ngrcfmi.app.modelica;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.AtomicFile;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Scratch;
import org.ngrcfmi.data.TextFile;
import org.ngrcfmi.export.FmuFolder;
import org.ngrcfmi.export.ModelicaSource;

/** Compiles Modelica with omc, into an FMU for model exchange and for co-simulation by CVODE. */
record OpenModelica(Omc omc, FmuCache cache) implements ModelicaCompiler {
  private static final int LISTED_MODELS = 12;
  private static final int MAX_MESSAGE_LINES = 40;

  /** The user's classes go into the closed-loop example if they are no larger. */
  private static final long MAX_COPIED_BYTES = 20 << 20;

  /** What the environment can change in the build of the C code. */
  private static final List<String> COMPILER_SETTINGS =
      List.of("CC", "CFLAGS", "CPPFLAGS", "LDFLAGS", "CPATH", "C_INCLUDE_PATH", "LIBRARY_PATH");

  /** A script goes on after an error only outside if-statements. */
  private static final String LOAD =
      """
      setModelicaPath(%s + getModelicaPath());
      loaded := loadFile(%s);
      print(getErrorString());
      if not loaded then exit(1); end if;
      %s
      print(getErrorString());
      """;

  private static final String MODELS =
      """
      for top in parseFile(%s) loop
        for c in getClassNames(top, recursive = true, qualified = true) loop
          if (isModel(c) or isBlock(c) or isClass(c)) and not isPartial(c) then
            print("@model\\t" + typeNameString(c) + "\\n");
          end if;
        end for;
      end for;
      """;

  /** Checking a model loads the libraries that it needs. */
  private static final String SURVEY =
      """
      checked := checkModel(%s);
      print(getErrorString());
      if checked <> "" then
        print("@version\\t" + getVersion() + "\\n");
        for c in getClassNames() loop
          print("@class\\t" + typeNameString(c) + "\\t" + getVersion(c) + "\\t" + getSourceFile(c) + "\\n");
        end for;
      end if;
      """;

  /** After a failed build, omc shows its messages only as the value of a bare call. */
  private static final String BUILD =
      """
      setCommandLineOptions("--fmiFlags=s:cvode --fmuRuntimeDepends=modelica");
      buildModelFMU(%s, version = "2.0", fmuType = "me_cs", fileNamePrefix = "plant");
      echo(true);
      getErrorString();
      """;

  /** A loaded top-level class. */
  private record Loaded(String name, String version, Path file, boolean own) {
    SourceFiles files(List<Loaded> all) throws IOException {
      return new SourceFiles(
          file, all.stream().collect(Collectors.toMap(Loaded::name, Loaded::file)));
    }
  }

  @Override
  public ModelicaSource compile(ModelicaFile source, @Nullable String model, Path fmu)
      throws IOException {
    if (model != null && !ModelicaSource.isName(model)) {
      throw new InvalidInputException("'" + model + "' is no Modelica name, such as Plants.Tank");
    }
    try (Scratch scratch = Scratch.create()) {
      var session = new Session(source, scratch.folder());
      String name = model != null ? model : session.onlyModel();
      String survey = session.run(SURVEY.formatted(name));
      List<Loaded> loaded = session.loaded(survey);
      if (loaded.isEmpty()) {
        throw session.failure(survey);
      }
      String tools = BUILD.formatted(name) + FmuFolder.platform() + answers(survey, "version");
      cache.provide(() -> key(tools, loaded), fmu, () -> session.build(name));
      return session.source(name, loaded);
    }
  }

  private Optional<String> key(String tools, List<Loaded> loaded) throws IOException {
    var key = new StringBuilder(tools + omc.program().toRealPath());
    COMPILER_SETTINGS.forEach(name -> key.append('\0').append(System.getenv(name)));
    for (Loaded one : loaded) {
      Optional<String> digest = one.files(loaded).digest();
      if (digest.isEmpty()) {
        return digest;
      }
      key.append('\0').append(one.name()).append('\0').append(digest.get());
    }
    return Optional.of(key.toString());
  }

  private static List<String> answers(String output, String tag) {
    String start = "@" + tag + "\t";
    return output
        .lines()
        .filter(line -> line.startsWith(start))
        .map(line -> line.substring(start.length()))
        .toList();
  }

  private static String path(Path file) {
    return ModelicaSource.literal(file.toString().replace(File.separatorChar, '/'));
  }

  /** The runs of omc for one source. Each loads it afresh. */
  private final class Session {
    private final ModelicaFile source;
    private final Path work;
    private final Path top;
    private final Path home;
    private final Path loadable;

    Session(ModelicaFile source, Path work) throws IOException {
      this.source = source;
      this.work = work;
      top = source.top();
      home = requireNonNullElse(ModelicaFile.stored(top).getParent(), top);
      // omc reads no UTF-16, and drops the letters of other encodings.
      String text = TextFile.read(top);
      boolean utf8 = new String(Files.readAllBytes(top), UTF_8).endsWith(text);
      loadable = utf8 || !ModelicaFile.stored(top).equals(top) ? top : work.resolve("source.mo");
      if (!loadable.equals(top)) {
        AtomicFile.writeText(loadable, text);
      }
    }

    /** Libraries are looked for beside the source first. */
    String run(String script) throws IOException {
      String others = System.getenv().getOrDefault("MODELICAPATH", "");
      String separator = File.pathSeparator;
      String search = home + separator + (others.isEmpty() ? "" : others + separator);
      return omc.run(LOAD.formatted(ModelicaSource.literal(search), path(loadable), script), work);
    }

    String onlyModel() throws IOException {
      String output =
          run(MODELS.formatted(path(top.equals(source.file()) ? loadable : source.file())));
      List<String> models = answers(output, "model").stream().sorted().toList();
      if (models.isEmpty()) {
        throw messages(output).contains("Error")
            ? failure(output)
            : new InvalidInputException(source.file() + " holds no model");
      }
      List<String> named =
          models.stream().filter(name -> ("." + name).endsWith("." + source.stem())).toList();
      List<String> outermost =
          models.stream()
              .filter(name -> models.stream().noneMatch(other -> name.startsWith(other + ".")))
              .toList();
      if (named.size() == 1 || outermost.size() == 1) {
        return (named.size() == 1 ? named : outermost).get(0);
      }
      throw new InvalidInputException(
          "%s holds %s models; name one with --model or plant.model: %s%s"
              .formatted(
                  source.file(),
                  models.size(),
                  models.stream().limit(LISTED_MODELS).collect(Collectors.joining(", ")),
                  models.size() > LISTED_MODELS ? ", ..." : ""));
    }

    List<Loaded> loaded(String survey) {
      List<Loaded> loaded = new ArrayList<>();
      for (String answer : answers(survey, "class")) {
        String[] fields = answer.split("\t", 3);
        Path named = Path.of(fields[2]);
        Path file = isCopy(named) ? top : named;
        if (Files.isRegularFile(file)) {
          boolean standard = fields[0].matches("Modelica(Services)?|Complex");
          loaded.add(new Loaded(fields[0], fields[1], file, !standard && isBeside(file)));
        }
      }
      return loaded;
    }

    Path build(String model) throws IOException {
      String output = run(BUILD.formatted(model));
      try (Stream<Path> files = Files.list(work)) {
        return files
            .filter(file -> file.toString().endsWith(".fmu"))
            .findAny()
            .orElseThrow(() -> failure(output));
      }
    }

    ModelicaSource source(String model, List<Loaded> loaded) throws IOException {
      Map<String, String> classes = new HashMap<>();
      var resources = new CopiedResources();
      Map<String, String> libraries = new HashMap<>();
      List<Loaded> copied = new ArrayList<>();
      var script = new StringBuilder();
      for (Loaded one : loaded) {
        SourceFiles files = one.own() ? one.files(loaded) : null;
        if (files != null && files.fitIn(MAX_COPIED_BYTES)) {
          script.append("writeFile(\"%s.txt\", list(%s));\n".formatted(copied.size(), one.name()));
          copied.add(one);
          resources.add(one.name(), files);
        } else {
          libraries.put(one.name(), one.version());
        }
      }
      if (!copied.isEmpty()) {
        run("checkModel(" + model + ");\n" + script);
      }
      for (int i = 0; i < copied.size(); i++) {
        classes.put(
            copied.get(i).name(), resources.redirected(TextFile.read(work.resolve(i + ".txt"))));
      }
      return new ModelicaSource(model, classes, resources.files(), libraries);
    }

    InvalidInputException failure(String output) {
      String messages = messages(output);
      return new InvalidInputException(
          "OpenModelica cannot compile %s:\n%s"
              .formatted(source.file(), messages.isEmpty() ? "it gave no reason" : messages));
    }

    private boolean isCopy(Path file) {
      return !loadable.equals(top) && isSame(file, loadable);
    }

    private boolean isBeside(Path file) {
      return isSame(home, requireNonNullElse(ModelicaFile.stored(file).getParent(), file));
    }

    private static boolean isSame(Path one, Path other) {
      try {
        return Files.isSameFile(one, other);
      } catch (IOException e) {
        return false;
      }
    }

    /** omc's own messages, with each place as file:line:column. */
    private String messages(String output) {
      return output
          .replace(loadable.toString(), top.toString())
          .lines()
          .map(line -> line.replaceFirst("^(true$|\"+)", ""))
          .filter(
              line ->
                  !line.isBlank()
                      && !line.startsWith("@")
                      && !line.contains("Notification: Automatically loaded"))
          .filter(
              line ->
                  !line.contains("package index") && !line.contains("libraries.openmodelica.org"))
          .map(line -> line.replaceFirst("^\\[(.+):(\\d+):(\\d+)-\\d+:\\d+:\\w+]", "$1:$2:$3:"))
          .distinct()
          .limit(MAX_MESSAGE_LINES)
          .collect(Collectors.joining("\n"));
    }
  }
}
