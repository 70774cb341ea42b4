package org.ngrcfmi.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.data.RecordingReader.Source;

/** A lag under random steps, for tests that write it in other ways and must read the same. */
abstract class SampleLog {
  static final int ROWS = 240;
  static final double[] U = new double[ROWS];
  static final double[] Y = new double[ROWS];

  static {
    var random = new Random(3);
    double state = 45;
    for (int k = 0; k < ROWS; k++) {
      U[k] = k == 0 || random.nextInt(30) == 0 ? random.nextInt(1000) / 10.0 : U[k - 1];
      Y[k] = Math.rint(100 * state + 2 * random.nextGaussian()) / 100;
      state = 0.9 * state + 0.1 * (20 + 0.5 * U[k]);
    }
  }

  @TempDir Path folder;
  final List<String> notes = new ArrayList<>();
  private int files;

  static String stamp(double seconds) {
    return DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss.SSS")
        .format(LocalDateTime.of(2026, 1, 12, 6, 0).plusNanos(Math.round(1e9 * seconds)));
  }

  static String rows(IntFunction<String> row) {
    return IntStream.range(0, ROWS).mapToObj(row).collect(Collectors.joining("\n", "\n", "\n"));
  }

  static boolean changes(double[] values, int k) {
    return k == 0 || values[k] != values[k - 1];
  }

  Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("log" + files++ + ".csv"), text);
  }

  Recordings read(String... texts) throws IOException {
    List<Source> sources = new ArrayList<>();
    for (String text : texts) {
      sources.add(Source.of(file(text)));
    }
    return RecordingReader.of("u").read(sources, notes::add);
  }

  static void assertClean(Recordings data, double step) {
    assertThat(data.step()).isEqualTo(step);
    assertThat(data.signals()).hasSize(1);
    assertThat(data.runs()).hasSize(1);
    assertThat(data.runs().get(0).inputs().column(0)).containsExactly(U);
    assertThat(data.runs().get(0).signals().column(0)).containsExactly(Y);
  }

  /** The log without its rows 100 and 101. */
  static void assertGap(Recordings data) {
    assertThat(data.signals()).hasSize(1);
    assertThat(data.runs()).extracting(Run::samples).containsExactly(100, ROWS - 102);
    assertThat(data.runs().get(1).inputs().column(0))
        .containsExactly(Arrays.copyOfRange(U, 102, ROWS));
    assertThat(data.runs().get(1).signals().column(0))
        .containsExactly(Arrays.copyOfRange(Y, 102, ROWS));
  }

  static boolean inGap(int k) {
    return k == 100 || k == 101;
  }
}
