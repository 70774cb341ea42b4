package org.ngrcfmi.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tags, qualities, and columns that are logged at different times. */
class HistorianLogsTest extends SampleLog {
  private static String entry(String format, String tag, double time, Object value, String rating) {
    return format.formatted(tag, stamp(time), value, rating);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "tag,time,value | %s,%s,%s",
        "DateTime;TagName;Value;Quality | %2$s;%1$s;%3$s;Good",
        "Value,Unit,Description,Point,SourceTimestamp | %3$s,degC,about %1$s,%1$s,%2$s",
        "Was,Wann,Wieviel | %s,%s,%s",
        ",result,table,_time,_value,_field,_measurement | ,,0,%2$s,%3$s,%1$s,plant"
      })
  void aRowForEachTagReadsAsATable(String header, String format) throws IOException {
    String y = rows(k -> entry(format, "y", 60 * k, Y[k], ""));
    assertClean(read(header + y + rows(k -> entry(format, "u", 60 * k, U[k], ""))), 60);
    assertClean(
        read(header + rows(k -> changes(U, k) ? entry(format, "u", 60 * k, U[k], "") : "") + y),
        60);
    assertThat(
            TimedTable.read(file(header + y + y.replace("y", "u")), TimeHints.NONE, notes::add)
                .table()
                .names())
        .endsWith("y", "u");
  }

  @ParameterizedTest
  @CsvSource({
    "Quality, Good, Bad",
    "Status, Good, Uncertain_LastUsableValue",
    "Zustand, Good, Bad - Not Connected",
    "Quality, 192, 24",
    "OPCQuality, 192, 64",
    "StatusCode, 0, 0x80310000",
    "StatusCode, 0, 1083179008",
    "Quality, 0, 1",
    "Quality, 100, 0",
    "Questionable, False, True",
    "Q, OK, Comm Fail"
  })
  void aValueOfBadQualityIsAGap(String name, String good, String bad) throws IOException {
    String format = "%s,%s,%s,%s";
    assertGap(
        read(
            "tag,time,value,"
                + name
                + rows(k -> entry(format, "u", 60 * k, U[k], good))
                + rows(
                    k -> entry(format, "y", 60 * k, inGap(k) ? 0 : Y[k], inGap(k) ? bad : good))));
    assertThat(notes).anyMatch(note -> note.contains("line 343, column 'y': 'quality " + bad));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time,u,u_quality,y,y_quality | 0 | 1",
        "time,u,Quality,y,Quality | 192 | 0",
        "time,u,u.Status,y.Value,y.Status | Good | Bad"
      })
  void soItIsInATableOfSignals(String header, String good, String bad) throws IOException {
    assertGap(
        read(
            header
                + rows(
                    k ->
                        k
                            + ","
                            + U[k]
                            + ","
                            + good
                            + ","
                            + (inGap(k) ? "0," + bad : Y[k] + "," + good))));
  }

  @Test
  void aStatusOrAQualityThatIsMeasuredStaysASignal() throws IOException {
    String rows = rows(k -> k + "," + U[k] + "," + Y[k] + "," + k / 7 % 2 + ",batch" + k / 100);
    assertThat(read("time,u,quality,status,name" + rows).signals())
        .containsExactly("quality", "status");
  }

  @ParameterizedTest
  @ValueSource(strings = {"I/O Timeout", "[-11059] No Good Data", "???", "Off", "", "NaN"})
  void aStatusInPlaceOfAReadingIsAGap(String status) throws IOException {
    assertGap(read("time,u,y" + rows(k -> k + "," + U[k] + "," + (inGap(k) ? status : Y[k]))));
    assertThat(notes).anyMatch(note -> note.contains("line 102"));
  }

  @Test
  void aMistypedNumberIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> read("time,u,y" + rows(k -> k + "," + U[k] + "," + (inGap(k) ? "4O.1" : Y[k]))))
        .withMessageContaining("line 102, column 'y': '4O.1' is not a number");
  }

  @ParameterizedTest
  @CsvSource({"on, off", "OPEN, CLOSED", "Running, Stopped"})
  void statesAreOneAndZero(String on, String off) throws IOException {
    Recordings data = read("time,u,y" + rows(k -> k + "," + (U[k] > 50 ? on : off) + "," + Y[k]));
    assertThat(data.runs().get(0).inputs().column(0))
        .containsExactly(Arrays.stream(U).map(u -> u > 50 ? 1 : 0).toArray());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "NA"})
  void valuesOnChangeHoldUntilTheNext(String blank) throws IOException {
    assertClean(
        read(
            "time,u,y"
                + rows(
                    k ->
                        60 * k
                            + ","
                            + (changes(U, k) ? U[k] : blank)
                            + ","
                            + (changes(Y, k) ? Y[k] : blank))),
        60);
  }

  @Test
  void aSingleStepOnChangeHoldsToTheEnd() throws IOException {
    Run run =
        read("ts,u,y" + rows(k -> k + "," + (k < 2 ? 50 * k : "") + "," + Y[k])).runs().get(0);
    assertThat(run.inputs().column(0)).hasSize(ROWS).startsWith(0, 50).endsWith(50);
  }

  @Test
  void aSignalBehindADeadbandStaysWithinIt() throws IOException {
    var text = new StringBuilder("tag,time,value\n");
    double logged = 0;
    for (int k = 0; k < ROWS; k++) {
      text.append(changes(U, k) ? "u," + 60 * k + "," + U[k] + "\n" : "");
      if (Math.abs(Y[k] - logged) > 0.2 || k == ROWS - 1) {
        logged = Y[k];
        text.append("y," + 60 * k + "," + logged + "\n");
      }
    }
    Run run = read(text.toString()).runs().get(0);
    assertThat(run.inputs().column(0)).containsExactly(U);
    assertThat(run.signals().column(0)).containsExactly(Y, within(0.2001));
  }

  @Test
  void aCompressedSignalFollowsItsStraightLines() throws IOException {
    var random = new Random(1);
    Run run =
        read("time,u,y"
                + rows(
                    k ->
                        k
                            + ","
                            + U[k]
                            + ","
                            + (k % 60 == 0 || k == ROWS - 1 || random.nextInt(3) == 0
                                ? zigzag(k)
                                : "")))
            .runs()
            .get(0);
    assertThat(run.signals().column(0))
        .containsExactly(
            IntStream.range(0, ROWS).mapToDouble(k -> zigzag(k)).toArray(), within(1e-9));
  }

  private static double zigzag(int k) {
    return Math.abs(k % 120 - 60) / 4.0;
  }

  @ParameterizedTest
  @CsvSource({"0, 1.5", "7, 0", "-7, 0", "25, 0.5"})
  void tagsOfOneScanMayBeStampedApart(double lag, double jitter) throws IOException {
    var random = new Random(2);
    Recordings data =
        read(
            "tag,time,value"
                + rows(k -> "u," + stamp(60 * k + lag + jitter * random.nextDouble()) + "," + U[k])
                + rows(k -> "y," + stamp(60 * k + jitter * random.nextDouble()) + "," + Y[k]));
    assertThat(data.step()).isEqualTo(60);
    Run run = data.runs().get(0);
    assertThat(run.samples()).isGreaterThanOrEqualTo(ROWS - 1);
    assertThat(run.inputs().column(0)).containsExactly(Arrays.copyOf(U, run.samples()));
    assertThat(run.signals().column(0))
        .containsExactly(Arrays.copyOf(Y, run.samples()), within(0.1));
  }

  @Test
  void theSlowerSignalSetsTheStepAndInputsAreAveragedOverIt() throws IOException {
    Recordings data =
        read(
            "time,u,y,z,lab"
                + rows(
                    k ->
                        k
                            + ","
                            + U[k]
                            + ","
                            + (k % 3 == 0 ? Y[k] : "")
                            + ","
                            + Math.sin(k)
                            + ","
                            + (k % 40 == 0 ? k * k : "")));
    assertThat(data.step()).isEqualTo(3);
    assertThat(data.signals()).containsExactly("y", "z");
    Run run = data.runs().get(0);
    assertThat(run.samples()).isEqualTo(ROWS / 3);
    for (int k = 0; k < ROWS; k += 3) {
      assertThat(run.signals().row(k / 3)).containsExactly(Y[k], Math.sin(k));
      assertThat(run.inputs().get(k / 3, 0))
          .isCloseTo((U[k] + U[k + 1] + U[k + 2]) / 3, within(1e-9));
    }
    assertThat(notes).anyMatch(note -> note.contains("'lab' is logged too seldom"));
  }

  @Test
  void aLongerStepAveragesTheInputsToo() throws IOException {
    var source =
        RecordingReader.Source.of(file("time,u,y" + rows(k -> k + "," + U[k] + "," + Y[k])));
    Run run =
        new RecordingReader(List.of("u"), List.of(), null, 2.0)
            .read(List.of(source), notes::add)
            .runs()
            .get(0);
    assertThat(run.inputs().column(0))
        .containsExactly(
            IntStream.range(0, ROWS / 2).mapToDouble(k -> (U[2 * k] + U[2 * k + 1]) / 2).toArray(),
            within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"u", "y"})
  void aPolledTagThatFallsSilentLeavesAGap(String silent) throws IOException {
    assertGap(
        read(
            "tag,time,value"
                + rows(k -> inGap(k) && silent.equals("u") ? "" : "u," + (60 * k + 1) + "," + U[k])
                + rows(k -> inGap(k) && silent.equals("y") ? "" : "y," + 60 * k + "," + Y[k])));
  }

  @Test
  void theHourThatComesTwiceIsLeftOut() throws IOException {
    Recordings data =
        read(
            "tag,time,value"
                + rows(k -> "u," + stamp(60 * (k < 120 ? k : k - 60)) + "," + U[k])
                + rows(k -> "y," + stamp(60 * (k < 120 ? k : k - 60)) + "," + Y[k]));
    assertThat(data.runs()).extracting(Run::samples).containsExactly(60, 60);
    assertThat(data.runs().get(1).signals().column(0))
        .containsExactly(Arrays.copyOfRange(Y, 180, ROWS));
  }

  @ParameterizedTest
  @ValueSource(strings = {"Time,y,Time,u", "y Time,y ValueY,u Time,u ValueY", "t_y,y,t_u,u"})
  void eachSignalMayHaveItsOwnTimeColumn(String header) throws IOException {
    int[] steps = IntStream.range(0, ROWS).filter(k -> changes(U, k)).toArray();
    assertClean(
        read(
            header
                + rows(
                    k ->
                        stamp(60 * k)
                            + ","
                            + Y[k]
                            + (k < steps.length
                                ? "," + stamp(60 * steps[k]) + "," + U[steps[k]]
                                : ""))),
        60);
  }

  @Test
  void aCommandOnChangeHoldsAndJumps() throws IOException {
    TimedTable timed =
        TimedTable.read(
            file("tag,time,value\na,0,1\nb,0.1,5\na,10,2\nb,13,6\na,47,3"),
            TimeHints.NONE,
            notes::add);
    assertThat(timed.held(1, notes::add)).containsExactly(1, 1, 2, 2, 3);
    assertThat(timed.held(2, notes::add)).containsExactly(5, 5, 5, 6, 6);
    assertThat(timed.jumps(1)).isTrue();
  }
}
