package org.ngrcfmi.export.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.AtomicFile;

/**
 * Compiles a model's C sources during the Maven build. The result is an archive with the sources,
 * also joined into one file, and one library for each platform, under the platform's name.
 */
public final class NativeBuild {
  /** The entry that holds all sources as one file. */
  static final String UNIT = "model.c";

  private static final String SOURCES = "sources/";

  private static final String RUNTIME = "runtime.zip";
  private static final String SIMULATOR = "simulator.zip";
  private static final String SIMULATOR_FOLDER = "simulator/";
  private static final String EMBEDDED = "embedded.zip";
  private static final String EMBEDDED_FOLDER = "embedded/";

  /** Without contraction into fused multiply-adds, C rounds exactly as Java does. */
  private static final List<String> FLAGS =
      List.of("-std=c99", "-O2", "-ffp-contract=off", "-fvisibility=hidden", "-Wall", "-Wextra");

  private static @Nullable Archive here;

  private NativeBuild() {}

  /**
   * Builds the runtimes of controllers, of twins and of plain C. Arguments: the C source folder, a
   * work folder, the class folder, and {@code true} if warnings are errors.
   */
  public static void main(String[] args) throws IOException {
    String folder = NativeBuild.class.getPackageName().replace('.', '/');
    Archive sources = Archive.ofFolder(Path.of(args[0]));
    Map<String, Predicate<String>> runtimes =
        Map.of(
            RUNTIME,
                name -> !name.startsWith(SIMULATOR_FOLDER) && !name.startsWith(EMBEDDED_FOLDER),
            SIMULATOR,
                name ->
                    Stream.of(
                            SIMULATOR_FOLDER, "fmi/", "twin/", "runtime/sections.", "runtime/heap.")
                        .anyMatch(name::startsWith));
    for (Map.Entry<String, Predicate<String>> runtime : runtimes.entrySet()) {
      var own = new Archive();
      sources.names().stream()
          .filter(runtime.getValue())
          .forEach(name -> own.put(name, sources.get(name)));
      compile(own, Path.of(args[1]), Boolean.parseBoolean(args[3]))
          .writeZip(Path.of(args[2], folder, runtime.getKey()));
    }
    // The probe only reads, and compiles in a moment without the code that steps.
    String probe =
        withArena(sources, name -> true)
            .emptying(name -> name.matches("(tracking|transition)_step"))
            .neededBy(LawNeeds.PROBE);
    compile(new Archive().put(UNIT, probe), Path.of(args[1]), Boolean.parseBoolean(args[3]))
        .putAll(EMBEDDED_FOLDER, sources)
        .writeZip(Path.of(args[2], folder, EMBEDDED));
  }

  /** The controller's runtime, as the Maven build compiled it. */
  public static Archive runtime() throws IOException {
    return built(RUNTIME);
  }

  /** The controller's runtime for this platform alone, with no sources. */
  public static synchronized Archive runtimeHere() throws IOException {
    if (here == null) {
      Archive all = runtime();
      String platform = Platform.current().fmiName();
      here = new Archive().put(UNIT, "");
      if (all.names().contains(platform)) {
        here.put(platform, all.get(platform));
      }
    }
    return here;
  }

  /** Whether an FMU's one source file is the controller's runtime of this build. */
  public static boolean isRuntime(byte[] source) throws IOException {
    return new String(source, UTF_8).endsWith(new String(runtime().get(UNIT), UTF_8));
  }

  /** The runtime of a twin's FMU. */
  public static Archive simulator() throws IOException {
    return built(SIMULATOR);
  }

  private static Archive built(String name) throws IOException {
    try (InputStream stream = NativeBuild.class.getResourceAsStream(name)) {
      if (stream == null) {
        throw new FileNotFoundException("the C runtime is missing; build fmu-export with Maven");
      }
      return Archive.unpack(stream);
    }
  }

  /** The sources of the FMI layer alone, under {@code fmi/}, for other models to build on. */
  public static Archive fmiLayer() throws IOException {
    return new Archive().putAll("fmi/", runtime().below(SOURCES + "fmi/"));
  }

  /** The controller's runtime with its Modelica interface in place of the FMI layer. */
  public static Amalgamation modelicaRuntime() throws IOException {
    return new Amalgamation(runtime().below(SOURCES), NativeBuild::isFreeOfFmi);
  }

  /** The controller's runtime with no heap and no interface. */
  static Pruning embeddedRuntime() throws IOException {
    return withArena(
        built(EMBEDDED).below(EMBEDDED_FOLDER), name -> !name.equals(EMBEDDED_FOLDER + "probe.c"));
  }

  /** The library of {@link LawNeeds}, for this platform. */
  static byte[] probe() throws IOException {
    Archive build = built(EMBEDDED);
    if (!platforms(build).contains(Platform.current())) {
      throw new IOException("this build of ngrc is not for " + Platform.current().fmiName());
    }
    return build.get(Platform.current().fmiName());
  }

  private static Pruning withArena(Archive sources, Predicate<String> wanted) {
    Predicate<String> apart =
        name ->
            Stream.of(SIMULATOR_FOLDER, "modelica/", "runtime/heap.").anyMatch(name::startsWith);
    return new Amalgamation(sources, wanted.and(NativeBuild::isFreeOfFmi).and(apart.negate()))
        .pruning();
  }

  private static boolean isFreeOfFmi(String name) {
    return name.equals("fmi/bytes.c") || !(name.startsWith("fmi/") || name.equals("controller.c"));
  }

  /**
   * Compiles for this platform, and for each other that it has a compiler for. {@code work} caches
   * the libraries.
   */
  public static Archive compile(Archive sources, Path work, boolean strict) throws IOException {
    CCompiler host = CCompiler.host();
    if (!host.isInstalled()) {
      throw new IOException(
          "no C compiler: install gcc or clang, or set CC; tried " + host.command().get(0));
    }
    List<CCompiler> compilers = new ArrayList<>(List.of(host));
    compilers.addAll(CCompiler.cross());
    String unit = new Amalgamation(sources, name -> !name.startsWith("modelica/")).unit();
    Archive build = new Archive().putAll(SOURCES, sources).put(UNIT, unit);
    for (CCompiler compiler : compilers) {
      build.put(compiler.platform().fmiName(), library(compiler, unit, strict, work));
    }
    return build;
  }

  public static List<Platform> platforms(Archive build) {
    return Arrays.stream(Platform.values())
        .filter(platform -> build.names().contains(platform.fmiName()))
        .toList();
  }

  /** A strict build gives the same library, so it serves a lenient one too. */
  private static byte[] library(CCompiler compiler, String unit, boolean strict, Path work)
      throws IOException {
    String recipe = compiler.command() + " " + FLAGS + " " + compiler.linkFlags();
    Archive inputs = new Archive().put(UNIT, unit).put("recipe", recipe);
    Path folder = work.resolve(inputs.fingerprint().toString());
    Path finished = folder.resolve("finished");
    Path checked = folder.resolve("checked");
    if (!Files.exists(strict ? checked : finished)) {
      inputs.writeFolder(folder);
      List<String> arguments = new ArrayList<>(FLAGS);
      arguments.addAll(strict ? List.of("-pedantic", "-Werror", UNIT) : List.of(UNIT));
      byte[] library = compiler.sharedLibrary(folder, arguments);
      AtomicFile.write(finished, out -> out.write(library));
      if (strict) {
        Files.writeString(checked, "");
      }
    }
    return Files.readAllBytes(finished);
  }
}
