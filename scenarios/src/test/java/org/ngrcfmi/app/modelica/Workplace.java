package org.ngrcfmi.app.modelica;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.ngrcfmi.app.cli.Main;

/** A folder in which shell commands run, with ngrc and OpenModelica on the PATH. */
final class Workplace {
  static final Path MODELS = Path.of("src/test/resources/modelica").toAbsolutePath();
  static final Path WALK = Path.of("../docs/openmodelica.md");

  /** Shared by all tests, and kept by no build after {@code mvn clean}. */
  private static final Path CACHE = Path.of("target/fmu-cache").toAbsolutePath();

  final Path folder;
  final Map<String, String> environment = new HashMap<>();

  /** Skips the test, and says so, if OpenModelica is missing. CI must have it. */
  Workplace(Path folder) throws IOException {
    Optional<Omc> omc = Omc.find(System.getenv());
    if (omc.isEmpty()) {
      String message = "Skipped the OpenModelica tests: they need omc on the PATH or in NGRC_OMC.";
      assertThat(System.getenv("CI")).as(message).isNull();
      System.err.println(message);
      abort(message);
    }
    this.folder = folder;
    Path ngrc =
        write(
            "bin/ngrc",
            "#!/bin/sh\nexec \"$JAVA\" %s %s \"$@\"\n"
                .formatted(
                    String.join(
                        " ",
                        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                            .filter(option -> option.startsWith("-XX:"))
                            .toList()),
                    Main.class.getName()));
    ngrc.toFile().setExecutable(true);
    Path programs = omc.get().program().toRealPath().getParent();
    environment.put("PATH", ngrc.getParent() + ":" + programs + ":" + System.getenv("PATH"));
    environment.put("JAVA", Path.of(System.getProperty("java.home"), "bin", "java").toString());
    environment.put("CLASSPATH", System.getProperty("java.class.path"));
    environment.put("NGRC_CACHE", CACHE.toString());
    environment.put("OPENMODELICALIBRARY", MODELS.resolve("libraries").toString());
  }

  Path write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  /** What the commands printed. They must end with that status. */
  String sh(int status, String commands) throws IOException, InterruptedException {
    var builder = new ProcessBuilder("sh", "-ec", commands).directory(folder.toFile());
    builder.environment().putAll(environment);
    Process process = builder.redirectErrorStream(true).start();
    process.getOutputStream().close();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(commands + "\n" + output).isEqualTo(status);
    return output;
  }

  /** Runs a script that ends with a simulation, and gives these variables at that time. */
  double[] simulated(String script, double time, String... variables) throws Exception {
    var text = new StringBuilder(script + "\ngetErrorString();\n");
    for (String variable : variables) {
      text.append(
          "print(\"@\" + String(val(%s, %s), significantDigits = 12) + \"\\n\");\n"
              .formatted(variable, time));
    }
    write("test.mos", text.toString());
    return answers(sh(0, "omc test.mos"), variables.length);
  }

  /** The numbers on the lines that start with an at sign. */
  static double[] answers(String output, int count) {
    List<String> lines = output.lines().filter(line -> line.matches("@-?\\d.*")).toList();
    assertThat(lines).as(output).hasSize(count);
    return lines.stream().mapToDouble(line -> Double.parseDouble(line.substring(1))).toArray();
  }

  /** The walk's code blocks: the language, and then the text. */
  static List<MatchResult> blocks() throws IOException {
    return Pattern.compile("(?ms)^```(\\w+)\n(.*?)^```$")
        .matcher(Files.readString(WALK))
        .results()
        .toList();
  }
}
