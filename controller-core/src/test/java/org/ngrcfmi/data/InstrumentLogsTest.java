package org.ngrcfmi.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The headers, clocks and angles of instruments, and runs that are short. */
class InstrumentLogsTest extends SampleLog {
  private static String labView(String columns) {
    return "LabVIEW Measurement\t\nWriter_Version\t2\nX_Columns\t%s\n***End_of_Header***\t\n"
        .formatted(columns);
  }

  private static String segment(int second, String names) {
    return "\t\nChannels\t2\t\nDate\t2026/01/12\t2026/01/12\nTime\t06:00:%02d.5000000000000000000\nX0\t0.0E+0\t0.0E+0\nDelta_X\t0.25\t0.25\n***End_of_Header***\nX_Value\t%s\tComment"
        .formatted(second, names);
  }

  private static String both(int k, String separator) {
    return separator + U[k] + separator + Y[k];
  }

  static Stream<String> headers() {
    List<String> settings =
        List.of("Record Length,240,Points", "Sample Interval,0.25,s", "Source,?,");
    return Stream.of(
        labView("One")
            + segment(0, "u\ty")
            + rows(k -> k / 4.0 + both(k, "\t") + (k == 9 ? "\tnote" : "")),
        (labView("One") + segment(0, "u\ty") + rows(k -> k / 4.0 + both(k, "\t")))
            .replace('.', ','),
        (labView("No") + segment(0, "u\ty") + rows(k -> both(k, "\t"))).replace('\t', ','),
        labView("No")
            + rows(k -> (k % 40 == 0 ? segment(k / 4, "u\ty") + "\n" : "") + both(k, "\t")),
        labView("Multi")
            + segment(0, "u\tX_Value\ty")
            + rows(k -> k / 4.0 + "\t" + U[k] + "\t" + k / 4.0 + "\t" + Y[k]),
        "X,u,y,Start,Increment,\nSequence,Volt,Volt,-1.0e+00,2.5e-01"
            + rows(k -> k + both(k, ",") + ","),
        "u,y,t0 = -1.0e+00, tInc = 2.5e-01," + rows(k -> U[k] + "," + Y[k] + ",,"),
        "x-axis,u,2\nsecond,Volt,Volt" + rows(k -> k / 4.0 + both(k, ",")),
        "Record Length,Analog:240\nVertical Scale,CH1:2.0,CH2:1.0\nSource,u,y\nSecond,Value,Value"
            + rows(k -> k / 4.0 + both(k, ",")),
        "Model,MSO2024\nVertical Scale,1,2,5\nSample Interval,0.25\nLabel,,\nTIME,u,y"
            + rows(k -> k / 4.0 + both(k, ",")),
        rows(
            k -> {
              String setting = k < settings.size() ? settings.get(k) : ",,";
              return setting.replace("?", "u")
                  + ","
                  + k / 4.0
                  + ","
                  + U[k]
                  + ",,"
                  + setting.replace("?", "y")
                  + ","
                  + k / 4.0
                  + ","
                  + Y[k];
            }),
        "Sample rate: 4 Hz\nu,y" + rows(k -> U[k] + "," + Y[k]),
        "Sampling period [ms];250\nu;y" + rows(k -> U[k] + ";" + Y[k]).replace('.', ','),
        "\"date\",\"u\",\"y\""
            + rows(k -> "\"" + (k + 1) + "\",\"" + stamp(k / 4.0) + "\"" + both(k, ",")),
        "u y time" + rows(k -> "r" + k + both(k, " ") + " " + k / 4.0));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("headers")
  void everyHeaderGivesTheSameRunWithItsOwnStep(String text) throws IOException {
    assertClean(read(text), 0.25);
  }

  @ParameterizedTest
  @CsvSource({"10, 0", "10, 40", "7, 3", "30, 0", "40, 20"})
  void rowsAreSpreadOverACoarseStamp(int step, int start) throws IOException {
    assertClean(
        read("time,u,y" + rows(k -> stamp(start + step * k).substring(0, 16) + both(k, ","))),
        step);
  }

  @Test
  void rowsAtASimulationsEventsAreNotSpread() throws IOException {
    String row = "%1$s,%2$s,%3$s,%4$s";
    Recordings data =
        read(
            "time,u,y,der(y)"
                + rows(
                    k ->
                        String.join(
                            "\n",
                            row.formatted(k, -1, Y[k], k),
                            row.formatted(k, 0, Y[k], -k),
                            row.formatted(k, U[k], Y[k], Math.sin(k)))));
    assertClean(data, 1);
  }

  @ParameterizedTest
  @CsvSource({
    "360, 0",
    "360, -180",
    "6.283185307179586, 0",
    "6.283185307179586, -3.141592653589793",
    "4096, 0"
  })
  void anAngleIsUnwrapped(double turn, double least) throws IOException {
    double[] angle = new double[ROWS];
    for (int k = 1; k < ROWS; k++) {
      angle[k] =
          angle[k - 1]
              + (turn > 10 ? Math.rint(turn * (Y[k] - 35) / 300) : turn * (Y[k] - 35) / 300);
    }
    Recordings data =
        read(
            "time,u,angle"
                + rows(
                    k ->
                        k
                            + ","
                            + U[k]
                            + ","
                            + (angle[k] - turn * Math.floor((angle[k] - least) / turn))));
    assertThat(data.runs().get(0).signals().column(0)).containsExactly(angle, within(1e-9));
  }

  @Test
  void aHeadingNearNorthLiesAroundZero() throws IOException {
    Recordings data = read("time,u,heading" + rows(k -> k + "," + U[k] + "," + (Y[k] + 310) % 360));
    assertThat(data.runs().get(0).signals().column(0))
        .containsExactly(Arrays.stream(Y).map(y -> y - 50).toArray(), within(1e-9));
  }

  @Test
  void whatOnlyJumpsIsNoAngle() throws IOException {
    double[] tank = IntStream.range(0, ROWS).mapToDouble(k -> 0.5 + k % 50 / 10.0).toArray();
    double[] relay = IntStream.range(0, ROWS).mapToDouble(k -> k / 9 % 2 * 350).toArray();
    Series read =
        read("time,u,tank,relay" + rows(k -> k + "," + U[k] + "," + tank[k] + "," + relay[k]))
            .runs()
            .get(0)
            .signals();
    assertThat(read.column(0)).containsExactly(tank);
    assertThat(read.column(1)).containsExactly(relay);
  }

  @Test
  void runsThatAreTooShortAreLeftOut() throws IOException {
    assertClean(
        read("time,u,y\n0,1,2\n1,1,3", "time,u,y" + rows(k -> k + both(k, ",")), "time,u,y"), 1);
    assertThat(notes)
        .hasSize(2)
        .allMatch(note -> note.contains("too few rows") && note.endsWith("left out"));
  }

  @Test
  void aStepAtTheFirstTimeKeepsTheRestBeforeIt() throws IOException {
    Run run =
        read("time,u,y\n0,0,20\n0,50,20\n60,50,22.5\n120,50,24.75\n180,50,26.775").runs().get(0);
    assertThat(run.inputs().column(0)).containsExactly(0, 50, 50, 50, 50);
    assertThat(run.signals().column(0)).containsExactly(20, 20, 22.5, 24.75, 26.775);
  }
}
