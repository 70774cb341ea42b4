package org.ngrcfmi.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimedTableTest {
  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();

  private TimedTable read(String header, String times, TimeHints hints) throws IOException {
    var text = new StringBuilder(header + ";x\n");
    int row = 0;
    for (String time : times.split(" ~ ", -1)) {
      text.append(time).append(';').append(row++).append('\n');
    }
    return TimedTable.read(Files.writeString(folder.resolve("log.csv"), text), hints, notes::add);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "timestamp | 1772000000.1 ~ 1772000000.2 ~ 1772000000.3 | 0.1 | as s since 1970",
        "timestamp | 1772000000000 ~ 1772000000100 ~ 1772000000200 | 0.1 | as ms since 1970",
        "time | 1772000000000000 ~ 1772000000000010 ~ 1772000000000020 | 1e-5 | as us since 1970",
        "unix_time | 1772000000000000001 ~ 1772000000000000101 ~ 1772000000000000201 | 1e-7 | as ns since 1970",
        "time | 46085.5000000000 ~ 46085.5006944444 ~ 46085.5013888889 | 60 | dates of a spreadsheet",
        "time | 46085 ~ 46086 ~ 46087 | 1 | --time-unit s or d",
        "date | 46085 ~ 46086 ~ 46087 | 86400 | dates of a spreadsheet",
        "time | (1.5) ~ 0.5- ~ 0.5 | 1 |",
        "time [days] | 46085 ~ 46086 ~ 46087 | 86400 |",
        "t_ms | 0 ~ 20 ~ 40 | 0.02 |",
        "Time in hours | 0 ~ 1 ~ 2 | 3600 |",
        "Time(Minutes) | 0 ~ 1 ~ 2 | 60 |",
        "time | 31.03.2026 23:59:00 ~ 01.04.2026 00:00:00 ~ 01.04.2026 00:01:00 | 60 |",
        "time | 3/31/2026 11:59 PM ~ 4/1/2026 12:00 AM ~ 4/1/2026 12:01 AM | 60 |",
        "when | 01/02/2026 10:00:00,5 ~ 01/02/2026 10:00:01,0 ~ 01/02/2026 10:00:01,5 | 0.5 |",
        "Date | 31 March 2026 ~ 1-Apr-2026 ~ Thu, April 2, 2026 | 86400 |",
        "time | 2026-10-25T02:59:00+02:00 ~ 2026-10-25T02:00:00+01:00 ~ 2026-10-25 01:01:00 UTC | 60 |",
        "time | 20260324105959 ~ 20260324110000 ~ 20260324110001 | 1 |",
        "time | 23:59:59 ~ 00:00:00 ~ 00:00:01 | 1 |",
        "time | 59:59.5 ~ 00:00.0 ~ 00:00.5 | 0.5 |",
        "time [hh:mm] | 10:00 ~ 10:01 ~ 10:02 | 60 |",
        "time | 2 ~ 1 ~ 0 | 1 | the newest row is first"
      })
  void readsTimes(String header, String cells, double step, String note) throws IOException {
    double[] times = read(header, cells, TimeHints.NONE).times();
    assertThat(new double[] {times[1] - times[0], times[2] - times[1]})
        .containsExactly(new double[] {step, step}, within(1e-12 * step));
    assertThat(notes).hasSize(note == null ? 0 : 1).allMatch(said -> said.contains(note));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time | 01/02/2026 ~ 01/03/2026 | --date-order | | mdy | 86400",
        "time | 10:00 ~ 10:01 | --time-unit h or min | min | | 1",
        "time [ticks] | 0 ~ 5 | 'ticks' is unknown; give --time-unit | ms | | 0.005"
      })
  void whatIsAmbiguousNamesTheOptionThatSettlesIt(
      String header, String cells, String message, String unit, String order, double step)
      throws IOException {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(header, cells, TimeHints.NONE))
        .withMessageContaining(message);
    double[] times = read(header, cells, new TimeHints(null, unit, order, null)).times();
    assertThat(times[1] - times[0]).isCloseTo(step, within(1e-9));
  }

  @Test
  void aClockTakesItsDateFromAnotherColumn() throws IOException {
    TimedTable timed =
        read("Date;Time", "24.03.2026;10:00:00 ~ 26.03.2026;10:00:01", TimeHints.NONE);
    assertThat(timed.times()).containsExactly(0, 172_801);
    assertThat(timed.isTime(0)).isTrue();
  }

  @Test
  void rowsTurnWithTheirLines() throws IOException {
    CsvTable table = read("time", "2 ~ 1 ~ 0", TimeHints.NONE).table();
    assertThat(table.numbers(1)).containsExactly(2, 1, 0);
    assertThat(table.line(0)).isEqualTo(4);
  }

  @Test
  void withoutATimeColumnTheStepServes() throws IOException {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read("y", "20 ~ 25 ~ 27", TimeHints.NONE))
        .withMessageContaining("--step");
    assertThat(read("T", "20 ~ 25 ~ 27", new TimeHints(null, null, null, 0.5)).times())
        .containsExactly(0, 0.5, 1);
  }

  @ParameterizedTest
  @CsvSource({"-9999, no reading", "9.9e37, no reading", "412.5, far from all other values"})
  void anOutlierIsNamedAndLeftOutAndSoIsACounter(String value, String why) throws IOException {
    var text = new StringBuilder("time,x,ticks,level,u\n");
    for (int row = 0; row < 100; row++) {
      text.append(
          "%s,%s,%s,%s,%s\n"
              .formatted(
                  row,
                  row == 50 ? value : Math.sin(row),
                  row / 7,
                  20 + Math.round(12 * (1 - Math.exp(-row / 20.0))),
                  row % 3));
    }
    Path file = Files.writeString(folder.resolve("log.csv"), text);
    Recordings data =
        RecordingReader.of("u").read(List.of(RecordingReader.Source.of(file)), notes::add);
    assertThat(data.signals()).containsExactly("x", "level");
    assertThat(data.runs()).extracting(Run::samples).containsExactly(50, 49);
    assertThat(notes)
        .anyMatch(note -> note.startsWith(file + ", line 52: 'x'") && note.contains(why))
        .anyMatch(note -> note.contains("'ticks' is a counter"));
  }

  @Test
  void textThatLooksLikeAFormulaStaysTextAndReadsBack() throws IOException {
    List<String> names = List.of("time", "=cmd|x", "-y", "@z", "'-quoted'");
    Path file = folder.resolve("out.csv");
    try (var csv = new CsvWriter(Files.newOutputStream(file), names)) {
      csv.numbers(0, -1, 2).text("+1+1").text("-5").endRow();
    }
    assertThat(Files.readAllLines(file))
        .containsExactly(
            "\"time\",\"'=cmd|x\",\"'-y\",\"'@z\",\"'-quoted'\"", "0.0,-1.0,2.0,\"'+1+1\",\"-5\"");
    assertThat(CsvTable.read(file).names()).isEqualTo(names);
  }

  @Test
  void damagedTimesAreReadOrRefused() throws IOException {
    var random = new Random(11);
    String letters = "0123456789:/.-+ TZapm,eE";
    List<String> seeds =
        List.of(
            "3/31/2026 11:59 PM ~ 4/1/2026 12:00 AM",
            "2026-10-25T02:59:00.5+02:00 ~ 1 Apr 2026",
            "1772000000000 ~ 1772000000100",
            "59:59.5 ~ 00:00.0",
            "1 ms ~ 2 ms");
    int refused = 0;
    for (int i = 0; i < 1000; i++) {
      var cells = new StringBuilder(seeds.get(i % seeds.size()));
      for (int edit = random.nextInt(3); edit >= 0; edit--) {
        cells.setCharAt(
            random.nextInt(cells.length()), letters.charAt(random.nextInt(letters.length())));
      }
      try {
        assertThat(read("time", cells.toString(), TimeHints.NONE).times()).isNotEmpty();
      } catch (InvalidInputException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(100, 950);
  }
}
