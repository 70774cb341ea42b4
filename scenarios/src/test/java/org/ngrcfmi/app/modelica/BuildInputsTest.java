package org.ngrcfmi.app.modelica;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ngrcfmi.data.AtomicFile;

/** What a build depends on, its cache and its compiler, with no compiler at work. */
class BuildInputsTest {
  @TempDir Path folder;
  private final AtomicInteger builds = new AtomicInteger();

  private Path write(String name, String text) throws IOException {
    AtomicFile.writeText(folder.resolve(name), text);
    return folder.resolve(name);
  }

  private SourceFiles files(String name) throws IOException {
    Map<String, Path> tops =
        Map.of("P", folder.resolve("P/package.mo"), "Q", folder.resolve("Q 1.0/package.mo"));
    return new SourceFiles(tops.get(name), tops);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          "modelica://P.Data/gain.txt"          | P/Data/gain.txt
          "Modelica:/P.Data.Inner/gain"         | P/Data/gain
          "modelica://P/my%20data/a+b.txt"      | P/my data/a+b.txt
          "modelica://P/../beside.txt"          | beside.txt
          "modelica://Q/tables/t.txt"           | Q 1.0/tables/t.txt
          "modelica://P.Data"                   | P/Data/deep/t.txt
          "modelica://P/Data/t" + String(i)     | P/Data/t1.txt
          "modelica://" + owner + file          | Q 1.0/t.txt
          "file://@/far%20off/t.txt"            | far off/t.txt
          "FILE:@/t.txt"                        | t.txt
          "@/tables/" + name                    | tables/t.txt
          /* " */ classDirectory() + "../t.txt" | t.txt
          "#include \\"@/c/first.h\\""            | second.h
          """)
  void theKeyFollowsAFileHoweverItIsNamed(String expression, String file) throws IOException {
    write(
        "P/package.mo",
        "package P constant String s = %s; end P;".formatted(expression.replace("@", "" + folder)));
    write("c/first.h", "#include \"../second.h\"");
    write(file, "1");
    Optional<String> before = files("P").digest();
    write("P/runs/summary.json", "");
    // A URI whose class is computed may name any file.
    assertThat(files("P").digest().equals(before)).isEqualTo(!expression.contains("owner"));

    before = files("P").digest();
    write(file, "7");
    assertThat(files("P").digest()).isPresent().isNotEqualTo(before);
  }

  @Test
  void theExampleKeepsEachClassesFilesApart() throws IOException {
    String first = "\"modelica://P.Data/t.txt\" \"<a href=\\\"modelica://P.Data\\\">\"";
    write("P/package.mo", first);
    write("Q 1.0/package.mo", "\"modelica://Q/Data/t.txt\"");
    Map<String, Path> expected =
        Map.of(
            "Resources/Classes/P/Data/t.txt", write("P/Data/t.txt", "1"),
            "Resources/Classes/Q/Data/t.txt", write("Q 1.0/Data/t.txt", "2"));
    var resources = new CopiedResources();
    resources.add("P", files("P"));
    resources.add("Q", files("Q"));

    assertThat(resources.files()).isEqualTo(expected);
    assertThat(resources.redirected(first))
        .isEqualTo(first.replace("P.Data/t", "P/Resources/Classes/P/Data/t"));
  }

  private String provided(FmuCache.Key key) throws IOException {
    Path target = folder.resolve("plant.fmu");
    new FmuCache(folder.resolve("cache"))
        .provide(key, target, () -> write("built", "build " + builds.incrementAndGet()));
    return Files.readString(target);
  }

  @Test
  void aDamagedEntryIsBuiltAgain() throws IOException {
    FmuCache.Key key = () -> Optional.of("key");
    assertThat(provided(key)).isEqualTo("build 1").isEqualTo(provided(key));
    try (Stream<Path> entries = Files.list(folder.resolve("cache"));
        var entry =
            new RandomAccessFile(
                entries
                    .filter(file -> ("" + file).endsWith(".fmu"))
                    .findAny()
                    .orElseThrow()
                    .toFile(),
                "rw")) {
      entry.write(0);
    }
    assertThat(provided(key)).isEqualTo("build 2").isEqualTo(provided(key));
  }

  @Test
  void nothingIsKeptUnderAKeyThatIsUnknownOrChangedDuringTheBuild() throws IOException {
    assertThat(provided(() -> Optional.of("after " + builds))).isEqualTo("build 1");
    assertThat(provided(() -> Optional.of("after 0"))).isEqualTo("build 2");
    assertThat(provided(Optional::empty)).isNotEqualTo(provided(Optional::empty));
  }

  @Test
  void omcIsFoundWhereItsInstallersPutIt() throws IOException {
    Path older = program("OpenModelica1.9.7-64bit");
    Path newer = program("OpenModelica1.25.0-64bit");
    String home = "" + folder.resolve("OpenModelica1.9.7-64bit");

    assertThat(Omc.find(Map.of("ProgramFiles", "" + folder))).contains(new Omc(newer));
    assertThat(Omc.find(Map.of("ProgramFiles", "" + folder, "OPENMODELICAHOME", home)))
        .contains(new Omc(older));
    assertThat(Omc.find(Map.of("Path", "" + newer.getParent(), "OPENMODELICAHOME", home)))
        .contains(new Omc(newer));
  }

  private Path program(String home) throws IOException {
    Path file = write(home + "/bin/omc", "");
    file.toFile().setExecutable(true);
    return file;
  }
}
