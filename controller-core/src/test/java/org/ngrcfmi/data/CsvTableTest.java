package org.ngrcfmi.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class CsvTableTest {
  @TempDir Path folder;

  private CsvTable read(String text) throws IOException {
    return CsvTable.read(Files.writeString(folder.resolve("run.csv"), text));
  }

  static Stream<String> spellings() {
    return Stream.of(
        "\"time\",\"v\"\n0,1234.5\n0.5,-2\n",
        "\"time\",\"v\",\r\n0,1234.5,\r\n\r\n0.5,-2,\r\n,,\r\n",
        "time,v\r0,1.2345e3\r0.5,−2",
        "Zeit;V\n0;1.234,5\n0,5;-2\n",
        "sep=;\ntime;v\n0;1 234,5\n0,5;-2\n",
        "V\tTime\n1234,5\t0\n-2\t0,5\n",
        "time, \"v\"\n0, \"1,234.5\"\n0.5, -2\n",
        "time\tgap\tv\n0\t\t1234.5\n0.5\t\t-2\n",
        "time   v\n0.0    1234.5\n0.5    -2\n",
        "Test 7, north feeder\nStep,0.5\n\ntime,v\ns,V\n0,1234.5\n0.5,-2\n",
        "General,Electrical\ntime,v\n[ms],[1]\n0,1234.5\n500,-2\n",
        "Time (ms),v [kV]\n0,1234.5\n500,-2\n",
        "Time,v\n0 sec,1234.5\n0.5 sec,-2\n",
        "time,v\n,Type: double\n,Interp: linear\n0,1234.5\n0.5,-2\n",
        "timestamp,v\n2024-02-29 23:59:59.5,1234.5\n2024-03-01 00:00:00,-2\n",
        ",time,v\n0,0,1234.5\n1,0.5,-2\n");
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void everySpellingGivesTheSameNumbers(String text) throws IOException {
    CsvTable table = read(text);

    assertThat(table.seconds(table.timeColumn())).containsExactly(0, 0.5);
    assertThat(table.numbers(table.column("v"))).containsExactly(1234.5, -2);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-32LE,true",
    "windows-1252,false"
  })
  void encodingsAreRecognised(String charset, boolean marked) throws IOException {
    String text = (marked ? "\uFEFF" : "") + "time,Größe\n0,1\n";
    Path file = Files.writeString(folder.resolve("a.csv"), text, Charset.forName(charset));

    assertThat(CsvTable.read(file).names()).containsExactly("time", "Größe");
  }

  @Test
  void namesKeepTheirCommasAndBrackets() throws IOException {
    assertThat(read("time,\"a,b\",x[1,2],der(x),x[3]\n0,1,2,3,4\n").names())
        .containsExactly("time", "a,b", "x[1,2]", "der(x)", "x[3]");
  }

  @Test
  void keepsBooleansTextAndRepeatedTimes() throws IOException {
    CsvTable table = read("time,on,mode,u\n0,false,idle,\n\n1,False,idle,n/a\n1,TRUE,\"a, b\",2\n");

    assertThat(table.seconds(0)).containsExactly(0, 1, 1);
    assertThat(table.numbers(1)).containsExactly(0, 0, 1);
    assertThat(table.texts(2)).containsExactly("idle", "idle", "a, b");
    assertThat(table.isNumeric(2)).isFalse();
    assertThat(table.numbers(3)).containsExactly(Double.NaN, Double.NaN, 2);
    assertThat(table.line(1)).isEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ` `                            | the file is empty
          time,v                         | no rows of numbers
          0,1/1,2                        | no row names the columns
          time,v/0,1/1,about 2/2,3       | line 3, column 'v': 'about 2' is not a number
          time,v/0,1/1,2,5/2,3           | line 3: 3 cells, but the header names 2
          time,v/0,1/1,"2/2,3            | line 3: a quote
          time,v/0,"1,234"/1,2           | decimal or a thousands comma
          time;v/0,5;1/1;2.5             | the decimal mark that the file uses elsewhere
          time,v,v/0,1,2                 | columns 2 and 3 are both named 'v'
          time,volt/0,1                  | did you mean 'volt'
          """)
  void errorsNameTheirCause(String lines, String message) {
    assertThatThrownBy(
            () -> {
              CsvTable table = read(lines.replace('/', '\n'));
              table.numbers(table.column("v"));
            })
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("run.csv")
        .hasMessageContaining(message);
  }
}
