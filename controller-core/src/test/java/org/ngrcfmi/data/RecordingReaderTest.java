package org.ngrcfmi.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.data.RecordingReader.Source;

class RecordingReaderTest {
  @TempDir Path folder;
  private final List<String> notices = new ArrayList<>();
  private int files;

  private Path file(String header, int rows, IntFunction<String> row) throws IOException {
    String body = IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n"));
    return Files.writeString(folder.resolve("run" + files++ + ".csv"), header + "\n" + body);
  }

  private Recordings read(Path file) throws IOException {
    return RecordingReader.of("p").read(List.of(Source.of(file)), notices::add);
  }

  private static String sample(double time, double parameter) {
    return time + "," + Math.sin(time) + "," + parameter;
  }

  @Test
  void matchesColumnsByNameAndTakesMissingParametersFromTheCaller() throws IOException {
    Path first = file("time,x,y,p", 5, i -> i * 0.1 + "," + i * i + "," + -i + ",1");
    Path second = file("Y,X,Time", 5, i -> i % 2 + "," + i % 3 + "," + i * 0.1);

    Recordings data =
        RecordingReader.of("p")
            .read(List.of(Source.of(first), new Source(second, Map.of("p", 2.0))), notices::add);

    assertThat(data.step()).isEqualTo(0.1);
    assertThat(data.signals()).containsExactly("x", "y");
    assertThat(data.runs().get(1).signals().column(0)).containsExactly(0, 1, 2, 0, 1);
    assertThat(data.runs().get(1).inputs().column(0)).containsOnly(2);
    assertThat(notices).isEmpty();
  }

  @Test
  void eventsOnAndOffTheGridLeaveTheSamplesExact() throws IOException {
    IntFunction<String> row =
        i ->
            (i == 10 ? sample(1, 1) + "\n" : "")
                + (i == 20 ? sample(1.93, 2) + "\n" + sample(1.93, 3) + "\n" : "")
                + sample(i / 10.0, 1 + i / 10);

    Run run = read(file("time,x,p", 30, row)).runs().get(0);

    assertThat(run.samples()).isEqualTo(30);
    for (int i = 0; i < 30; i++) {
      assertThat(run.signals().get(i, 0)).isEqualTo(Math.sin(i / 10.0));
      assertThat((int) run.inputs().get(i, 0)).isEqualTo(1 + i / 10);
    }
    assertThat(notices).singleElement().asString().contains("2 rows repeat a time");
  }

  @Test
  void unevenRowsAreResampled() throws IOException {
    Recordings data =
        read(file("time,x,p", 200, i -> sample(0.1 * i + 0.04 * Math.sin(i), i < 100 ? 1 : 2)));

    Run run = data.runs().get(0);
    for (int i = 0; i < run.samples(); i++) {
      assertThat(run.signals().get(i, 0)).isCloseTo(Math.sin(i * data.step()), within(2e-3));
    }
    assertThat(run.signals().get(50, 0)).isCloseTo(Math.sin(50 * data.step()), within(1e-7));
    assertThat(run.inputs().column(0)).containsOnly(1, 2);
    assertThat(notices).singleElement().asString().contains("unevenly sampled; resampled");
  }

  @Test
  void gapsMissingValuesAndRestartsSplitTheRun() throws IOException {
    IntFunction<String> row =
        i -> i == 10 ? "10,NaN,1" : i == 20 ? "" : i < 30 ? sample(i, 1) : sample(i - 30, 2);

    Recordings data = read(file("time,x,p", 36, row));

    assertThat(data.runs()).extracting(Run::samples).containsExactly(10, 9, 9, 6);
    assertThat(notices).singleElement().asString().contains("missing value on line 12 and 2 more");
  }

  @Test
  void uselessColumnsAreLeftOutOrRefusedByName() throws IOException {
    IntFunction<String> row =
        i -> sample(i, i < 5 ? 0 : 1) + ",7," + -Math.sin(i) + "," + Math.cos(i) + ",ok," + (i + 1);
    Path file = file("time,x,p,c,alias,der(x),note,row", 10, row);

    assertThat(read(file).signals()).containsExactly("x");
    assertThat(String.join("\n", notices))
        .contains("'c' is constant at 7", "'alias' duplicates 'x'", "'der(x)' is a derivative")
        .contains("'note' has no numbers", "'row' only counts");
    var explicit = new RecordingReader(List.of("p"), List.of("x", "c"), null, null);
    assertThatThrownBy(() -> explicit.read(List.of(Source.of(file)), notices::add))
        .hasMessageContaining("'c' is constant at 7");
  }

  @Test
  void theOnlySignalStaysThoughTheInputIsProportionalToIt() throws IOException {
    assertThat(read(file("time,x,p", 30, i -> sample(i, 5 - 2 * Math.sin(i)))).signals())
        .containsExactly("x");
  }

  @Test
  void unusableRecordingsNameTheirCause() {
    assertThatThrownBy(() -> read(file("time,x,p", 2, i -> sample(i, i))))
        .hasMessageContaining("too few rows");
    assertThatThrownBy(() -> read(file("time,x,p", 9, i -> sample(i, 3))))
        .hasMessageContaining("'p' has the single value 3");
    assertThatThrownBy(() -> read(file("time,x,q", 9, i -> sample(i, 3))))
        .hasMessageContaining("=VALUE");
    assertThatThrownBy(() -> read(file("n,x,p", 9, i -> sample(i, i))))
        .hasMessageContaining("no column is named 'time'");
  }
}
