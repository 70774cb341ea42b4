package org.ngrcfmi.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.app.cli.Main;
import org.ngrcfmi.app.testing.Cli;

/** Holds the manual against the product. */
class ManualTest {
  private static final Path DOCS = Path.of("..", "docs");
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w+)\n(.*?)^```$");

  @Test
  @Tag("slow")
  void theTutorialsCommandsPrintWhatItSays(@TempDir Path folder) throws Exception {
    String printed = "";
    int outputs = 0;
    for (Matcher block = BLOCK.matcher(page("tutorial.md")); block.find(); ) {
      String content = block.group(2);
      switch (block.group(1)) {
        case "yaml" -> Files.writeString(folder.resolve("Compressor.yaml"), content);
        case "sh" -> printed = execute(content, folder);
        default -> {
          assertThat(printed).contains(content);
          outputs++;
        }
      }
    }
    assertThat(outputs).isEqualTo(2);
    assertThat(folder.resolve("controller.fmu"))
        .hasSameBinaryContentAs(folder.resolve("result/controller.fmu"));
  }

  @Test
  void everyOptionIsInItsCommandsRow() throws IOException {
    List<String> commands = matches("(?m)^  ([a-z]+)  ", Cli.run("--help").out());
    assertThat(commands).contains("run", "serve");
    for (String command : commands.stream().filter(name -> !name.equals("help")).toList()) {
      List<String> options = matches("(?m)^ {6}(--[a-z-]+)", Cli.run("help", command).out());
      String row = matches("(?m)^(\\| `" + command + "[ `].*)", page("commands.md")).get(0);
      assertThat(matches("`(--[a-z-]+)`", row)).containsExactlyInAnyOrderElementsOf(options);
    }
  }

  @Test
  void everyLinkLeadsToAFileAndItsHeading() throws IOException {
    List<Path> pages =
        new ArrayList<>(List.of(Path.of("../README.md"), Path.of("../CONTRIBUTING.md")));
    try (Stream<Path> files = Files.list(DOCS)) {
      files.filter(file -> file.toString().endsWith(".md")).forEach(pages::add);
    }
    int links = 0;
    for (Path page : pages) {
      for (String link :
          matches(
              "]\\((?!https?:)([^)\\s]+)\\)",
              BLOCK.matcher(Files.readString(page)).replaceAll(""))) {
        String[] parts = link.split("#", 2);
        Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
        assertThat(target).as(page + ": " + link).exists();
        if (parts.length > 1) {
          assertThat(matches("(?m)^#+ (.*)", Files.readString(target)))
              .as(page + ": " + link)
              .map(
                  heading ->
                      heading.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'))
              .contains(parts[1]);
        }
        links++;
      }
    }
    assertThat(links).isGreaterThan(100);
  }

  @Test
  void everyScenarioKeyIsDescribed() throws IOException {
    JsonNode schema = new ObjectMapper().readTree(Cli.run("schema").out());
    String page = page("scenarios.md");
    for (String section : List.of("plant", "training", "twin", "goal", "control", "trials")) {
      JsonNode keys = schema.get("properties").get(section).findValue("properties");
      String text = matches("(?s)## " + section + "\n(.*?)(?:\n## |$)", page).get(0);
      assertThat(keys.fieldNames()).toIterable().isSubsetOf(matches("`([a-z-]+)`", text));
    }
  }

  private static String execute(String lines, Path folder) throws Exception {
    var printed = new StringBuilder();
    for (String line : lines.lines().toList()) {
      Stream<String> ngrc =
          Stream.of(
              Path.of(System.getProperty("java.home"), "bin", "java").toString(),
              "-XX:TieredStopAtLevel=1",
              "-cp",
              System.getProperty("java.class.path"),
              Main.class.getName());
      Process process =
          new ProcessBuilder(Stream.concat(ngrc, Stream.of(line.split(" ")).skip(1)).toList())
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .start();
      process.inputReader().lines().forEach(output -> printed.append(output).append('\n'));
      assertThat(process.waitFor()).as(line + "\n" + printed).isZero();
    }
    return printed.toString();
  }

  private static List<String> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(found -> found.group(1)).toList();
  }

  private static String page(String name) throws IOException {
    return Files.readString(DOCS.resolve(name));
  }
}
