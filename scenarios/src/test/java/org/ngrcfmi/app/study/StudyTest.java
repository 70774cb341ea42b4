package org.ngrcfmi.app.study;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A user's own study of a user's own scenario. */
@Tag("slow")
class StudyTest {
  private static final String SCENARIO =
      """
      plant:
        fmu: PowerSystem.fmu
        step: 0.05
        signals: [delta_m, omega, delta, V]
        parameter: Q1
        actuators: [F_delta_m, F_omega, F_delta, F_V]
        fails-when: {V: {below: 0.5}}
      training: {values: [2.98947, 2.98957, 2.98967, 2.98977], samples: 300}
      twin: {order: 4, parameter-order: 1, taps: 1, ridge: 1e-10}
      goal: {from: 2.9894, to: 2.989788, candidates: 40, allow-untrusted: true}
      control: {law: proportional, output-delay: 0}
      trials: {warm-up: [500, 600], steps: 1000}
      """;
  private static final String STUDY =
      """
      title: </svg><b>x & y
      scenario: plant.yaml
      trials: 30
      sweep:
        case:
          label: a|b
          values:
            - {value: gentle, set: {control.gain: 10}}
            - {value: 'wild, "very"', set: {control.gain: 45}}
            - {value: beyond, set: {goal.to: 2.995}}
      measures: [scnr]
      plots:
        - {x: case, y: [fast-share, failed-share], title: </svg><b>x & y}
        - {name: map, x: case, y: run, heat: scnr}
      """;

  @TempDir static Path home;
  @TempDir Path out;
  private static Path study;
  private static Path whole;

  @BeforeAll
  static void runOnce() throws IOException {
    Files.writeString(home.resolve("plant.yaml"), SCENARIO);
    study =
        Files.writeString(home.resolve("my study.yaml"), "\uFEFF" + STUDY.replace("\n", "\r\n"));
    whole = home.resolve("whole");
    Studies.run(study, "--out", whole).done();
  }

  @Test
  void eachCellHasItsCountsAndARefusedOneItsReason() throws IOException {
    List<Studies.Row> rows = Studies.results(whole);
    assertThat(rows)
        .map(row -> String.join(" ", row.text("case"), row.text("fast"), row.text("failed")))
        .containsExactly("gentle 30 0", "wild, \"very\" 0 30", "beyond 0 0");
    assertThat(rows.get(0).number("fast-share-low")).isBetween(0.886, 0.887);
    assertThat(rows.get(0).number("scnr")).isGreaterThan(30);
    assertThat(rows.get(1).text("scnr")).isEmpty();
    assertThat(rows.get(2).text("note")).contains("diverges at the target");
    assertThat(Files.readAllLines(whole.resolve("trials.csv"))).hasSize(1 + 60);
  }

  @Test
  void studyJsonHoldsThePlotsAndUsersTextStaysText() throws Exception {
    JsonNode json = new ObjectMapper().readTree(whole.resolve("study.json").toFile());
    assertThat(json.path("format").asText() + json.path("version")).isEqualTo("ngrc-study1");
    assertThat(json.at("/plots/0/series/0/y")).hasToString("[1.0,0.0,null]");
    assertThat(json.at("/plots/1/cells/0/1").isNull()).isTrue();
    json.path("files").forEach(file -> assertThat(whole.resolve(file.asText())).exists());
    var svg =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(whole.resolve("fast-share.svg").toFile());
    assertThat(svg.getElementsByTagName("title").item(0).getTextContent())
        .isEqualTo("</svg><b>x & y");
    assertThat(whole.resolve("table.md")).content().contains("| a\\|b", "\\<b>");
  }

  @Test
  void shardsMergeToTheSameBytes() throws IOException {
    Studies.run(study, "--out", out, "--shard", "2/2", "--threads", 1).done();
    Studies.run(study, "--out", out, "--merge").refused("lacks 3 of its 6 parts");
    assertThat(out.resolve("study.json")).doesNotExist();
    Studies.run(study, "--out", out, "--shard", "1/2", "--threads", 1).done();
    Studies.run(study, "--out", out, "--merge").done();
    assertThat(contents(out)).isEqualTo(contents(whole));
  }

  @Test
  void anInterruptedStudyComputesOnlyWhatIsMissingOrDamaged() throws IOException {
    Files.createDirectory(out.resolve("parts"));
    for (String name : List.of("study", "00000", "00002", "00004", "00005")) {
      Path part = Path.of("parts", name + ".json");
      Files.copy(whole.resolve(part), out.resolve(part));
    }
    Files.writeString(out.resolve("parts/00003.json"), "{\"format\": \"ngrc-st");
    Files.setLastModifiedTime(out.resolve("parts/00000.json"), FileTime.fromMillis(0));
    assertThat(Studies.run(study, "--out", out).done().err()).contains("4 of 6 parts were done");
    assertThat(Files.getLastModifiedTime(out.resolve("parts/00000.json")).toMillis()).isZero();
    assertThat(contents(out)).isEqualTo(contents(whole));
  }

  @Test
  void nothingIsReplacedUnasked() throws IOException {
    Map<Path, String> before = contents(whole);
    Studies.run(study, "--out", whole, "--set", "seed=2").refused("other settings");
    assertThat(Studies.run(study, "--out", whole).done().out()).contains("Finished earlier");
    assertThat(contents(whole)).isEqualTo(before);
    Files.writeString(out.resolve("results.csv"), "mine");
    Studies.run(study, "--out", out).refused("is not empty");
    assertThat(out.resolve("results.csv")).hasContent("mine");
  }

  @Test
  void forceReplacesAnotherStudyAndLeavesOtherFiles() throws IOException {
    Files.createDirectory(out.resolve("parts"));
    for (Path file : contents(whole).keySet()) {
      Files.copy(whole.resolve(file), out.resolve(file));
    }
    Files.writeString(out.resolve("notes.md"), "mine");
    Path other = Files.writeString(home.resolve("other.yaml"), "scenario: plant.yaml\ntrials: 1\n");
    Studies.run(other, "--out", out, "--force").done();
    assertThat(contents(out).keySet())
        .map(file -> file.getFileName().toString())
        .containsExactlyInAnyOrder(
            "notes.md",
            "study.json",
            "table.md",
            "results.csv",
            "trials.csv",
            "fast-share.svg",
            "study.json",
            "00000.json");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "sweeps: {}|line 2: unknown key 'sweeps'; did you mean 'sweep'?",
        "sweep: {control.gian: [1]}|line 2: unknown key 'gian'; did you mean 'gain'?",
        "sweep: {control.gain: [1, x]}|line 2: 'control.gain' must be a number",
        "sweep: {control.gain: [1, 1.0]}|has a value twice",
        "sweep: {control.gain: []}|must have from 1 to 1,000 values",
        "sweep: {seed: {from: 1, to: 99, step: 1}, control.gain: {from: 1, to: 99, step: 1}}|2,000",
        "measures: [snr]|did you mean 'scnr'?",
        "runs: [controled]|did you mean 'controlled'?",
        "plots: [{y: scnr}]|line 2: unknown quantity 'scnr'",
        "plots: [{name: ../a, y: fast-share}]|names a file",
        "plots: [{y: fast-share}, {y: fast-share}]|two plots named",
        "quick: {sweep: {seed: [1]}}|unknown key 'seed'",
        "set: {plant.parameter: Q2}|Q2",
        "bifurcation: {from: 0, to: 1, step: 1e-4}|limit of 2,000 values",
        "version: 2|this release reads 1"
      })
  void aMistakeIsNamedBeforeAnyWork(String line, String message) throws IOException {
    Path file = Files.writeString(home.resolve("bad.yaml"), "scenario: plant.yaml\n" + line);
    Studies.run(file, "--out", out).refused(message);
    assertThat(out).isEmptyDirectory();
  }

  @Test
  void aGroupCannotHoldItself() throws IOException {
    Path file = Files.writeString(home.resolve("loop.yaml"), "studies: [loop.yaml]");
    Studies.run(file, "--out", out).refused("is itself a group");
  }

  @Test
  void everyShippedStudyIsValid() throws IOException {
    for (String name : StudyFile.shipped()) {
      for (StudyFile member : StudyFile.load(name).members()) {
        assertThat(Study.of(member, true, List.of()).work().parts())
            .isBetween(1, Study.of(member, false, List.of()).work().parts());
      }
    }
  }

  private static Map<Path, String> contents(Path folder) throws IOException {
    Map<Path, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        contents.put(folder.relativize(file), Files.readString(file));
      }
    }
    return contents;
  }
}
