package org.ngrcfmi.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.atIndex;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Sinks;

/** MAT files and workbooks. */
@Tag("slow")
class BinaryTablesTest {
  private static final String SHEET =
      """
      <worksheet><sheetData>
      <row r="1"><c r="A1" t="inlineStr"><is><t>Rig 3</t></is></c></row>
      <row r="3"><c r="A3" t="s"><v>0</v></c><c r="B3" t="s"><v>1</v></c><c r="C3" t="inlineStr"><is><t>on</t></is></c></row>
      <row r="4"><c r="A4" s="1"><v>46085.5</v></c><c r="B4" s="2"><v>1.234</v></c><c r="C4" t="b"><v>1</v></c></row>
      <row r="5"><c r="A5" s="1"><v>46085.500694444447</v></c><c r="B5"><f>B4*2</f><v>2.468</v></c><c r="C5" t="b"><v>0</v></c></row>
      <row r="6"><c r="A6" s="1"><v>46085.501388888886</v></c><c r="B6" t="e"><v>#N/A</v></c><c r="C6" t="b"><v>0</v></c></row>
      </sheetData></worksheet>""";

  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();

  private TimedTable read(byte[] bytes) throws IOException {
    return TimedTable.read(Files.write(folder.resolve("table"), bytes), TimeHints.NONE, notes::add);
  }

  private static byte[] workbook(String sheet) throws IOException {
    return workbook(sheet, "http://schemas.openxmlformats.org/officeDocument/2006/relationships");
  }

  /** A sheet of settings, and then this one. {@code office} is the namespace of relationships. */
  private static byte[] workbook(String sheet, String office) throws IOException {
    String type =
        "<Override PartName='/xl/%s.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.%s+xml'/>";
    var bytes = new ByteArrayOutputStream();
    try (var zip = new ZipOutputStream(bytes)) {
      for (var part :
          new TreeMap<>(
                  Map.of(
                      "[Content_Types].xml",
                      "<Types>"
                          + type.formatted("workbook", "sheet.main")
                          + type.formatted("sharedStrings", "sharedStrings")
                          + type.formatted("styles", "styles")
                          + "</Types>",
                      "xl/workbook.xml",
                      "<workbook xmlns:r='"
                          + office
                          + "'><sheets><sheet name='Info' sheetId='2' r:id='b'/><sheet name='Log' sheetId='1' r:id='a'/></sheets></workbook>",
                      "xl/_rels/workbook.xml.rels",
                      "<Relationships><Relationship Id='a' Type='"
                          + office
                          + "/worksheet' Target='log.xml'/><Relationship Id='b' Type='"
                          + office
                          + "/worksheet' Target='info.xml'/></Relationships>",
                      "xl/info.xml",
                      sheet(
                              "<c r='A%1$s' t='inlineStr'><is><t>Gain</t></is></c><c r='B%1$s'><v>%1$s</v></c>")
                          .replace("<v>0</v>", "<v>1</v>"),
                      "xl/sharedStrings.xml",
                      "<sst><si><t>time</t></si><si><t>x [m]</t></si></sst>",
                      "xl/styles.xml",
                      "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='0.0 &quot;mm&quot;'/></numFmts><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/><xf numFmtId='164'/></cellXfs></styleSheet>",
                      "xl/log.xml",
                      sheet))
              .entrySet()) {
        var entry = new ZipEntry(part.getKey());
        entry.setTime(0);
        zip.putNextEntry(entry);
        zip.write(part.getValue().getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  /** A matrix of version 4, given row by row. */
  private static void put(
      ByteBuffer out, String name, boolean transposed, boolean text, double[]... rows) {
    int height = transposed ? rows[0].length : rows.length;
    int width = rows.length * rows[0].length / height;
    out.putInt(text ? 51 : 0)
        .putInt(height)
        .putInt(width)
        .putInt(0)
        .putInt(name.length() + 1)
        .put((name + "\0").getBytes(UTF_8));
    for (int i = 0; i < height * width; i++) {
      double value = transposed ? rows[i / height][i % height] : rows[i % height][i / height];
      if (text) {
        out.put((byte) value);
      } else {
        out.putDouble(value);
      }
    }
  }

  private static double[][] letters(String... lines) {
    return Stream.of(lines)
        .map(line -> "%-12s".formatted(line).chars().asDoubleStream().toArray())
        .toArray(double[][]::new);
  }

  private static byte[] result(boolean transposed) {
    ByteBuffer out = ByteBuffer.allocate(1000).order(ByteOrder.LITTLE_ENDIAN);
    put(
        out,
        "Aclass",
        false,
        true,
        letters("Atrajectory", "1.1", "", transposed ? "binTrans" : "binNormal"));
    put(out, "name", transposed, true, letters("Time", "x", "minus", "b"));
    put(out, "dataInfo", transposed, false, new double[][] {{0, 1}, {2, 2}, {2, -2}, {1, 2}});
    put(out, "data_1", transposed, false, new double[][] {{0, 1.5}, {1, 1.5}});
    put(out, "data_2", transposed, false, new double[][] {{0, 5}, {0.5, 6}, {1, 8}});
    return Arrays.copyOf(out.array(), out.position());
  }

  private byte[] saved(int compression) throws IOException {
    var time = Mat5.newMatrix(1, 3, MatlabType.Single);
    var y = Mat5.newMatrix(3, 2, MatlabType.Int16);
    for (int row = 0; row < 3; row++) {
      time.setDouble(row, row / 10.0);
      y.setDouble(row, 1, -row);
    }
    var content =
        Mat5.newMatFile()
            .addArray(
                "log",
                Mat5.newStruct().set("t", time).set("y", y).set("who", Mat5.newString("rig")))
            .addArray("gain", Mat5.newScalar(4))
            .addArray("other", Mat5.newMatrix(1, 7));
    return written(content, compression);
  }

  private static byte[] written(us.hebi.matlab.mat.types.MatFile content, int compression)
      throws IOException {
    ByteBuffer out = ByteBuffer.allocate(2000);
    try (var sink = Sinks.wrap(out)) {
      Mat5.newWriter(sink).setDeflateLevel(compression).writeMat(content);
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aResultHasItsAliasesAndParameters(boolean transposed) throws IOException {
    TimedTable timed = read(result(transposed));
    CsvTable table = timed.table();
    assertThat(timed.times()).containsExactly(0, 0.5, 1);
    assertThat(table.numbers(table.column("minus"))).containsExactly(-5, -6, -8);
    assertThat(table.numbers(table.column("b"))).containsExactly(1.5, 1.5, 1.5);
    assertThat(table.isParameter(table.column("b"))).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 6})
  void plainVariablesBecomeColumns(int compression) throws IOException {
    TimedTable timed = read(saved(compression));
    assertThat(timed.times()).containsExactly(0, 0.1, 0.2);
    assertThat(timed.table().names()).containsExactly("t", "y[1]", "y[2]", "gain");
    assertThat(timed.table().numbers(2)).containsExactly(0, -1, -2);
    assertThat(notes).singleElement().asString().endsWith("do not have 3 values: other");
  }

  @Test
  void aWorkbookHasItsDatesFormulasAndErrors() throws IOException {
    TimedTable timed = read(workbook(SHEET));
    assertThat(timed.times()).containsExactly(0, 60, 120);
    assertThat(timed.table().names()).containsExactly("time", "x", "on");
    assertThat(timed.table().numbers(1)).startsWith(1.234, 2.468).contains(Double.NaN, atIndex(2));
    assertThat(timed.table().numbers(2)).containsExactly(1, 0, 0);
    assertThat(timed.table().line(0)).isEqualTo(4);
    assertThat(notes).singleElement().asString().contains("only 'Log' is read");
  }

  /** The columns time and x over five rows, whose cells are formatted with the row's number. */
  private static String sheet(String cells) {
    return IntStream.rangeClosed(2, 6)
        .mapToObj(
            row ->
                "<row r='"
                    + row
                    + "'>"
                    + cells.formatted(row, 46105.5 + row / 2000.0 / 86400)
                    + "</row>")
        .collect(
            Collectors.joining(
                "",
                "<worksheet><sheetData><row r='1'><c r='A1' t='s'><v>0</v></c><c r='B1' t='s'><v>1</v></c></row>",
                "</sheetData></worksheet>"));
  }

  @Test
  void stampsFinerThanAMillisecondAreExact() throws IOException {
    assertThat(read(workbook(sheet("<c r='A%1$s' s='1'><v>%2$s</v></c>"))).times())
        .containsExactly(0, 0.0005, 0.001, 0.0015, 0.002);
  }

  @Test
  void aStrictWorkbookHasItsIsoDates() throws IOException {
    byte[] strict =
        workbook(
            sheet("<c r='A%1$s' s='1' t='d'><v>2026-03-24T10:00:0%1$s</v></c>"),
            "http://purl.oclc.org/ooxml/officeDocument/relationships");
    assertThat(read(strict).times()).containsExactly(0, 1, 2, 3, 4);
  }

  @Test
  void formulasWithNoResultAreNamed() throws IOException {
    read(workbook(sheet("<c r='A%1$s'><v>%1$s</v></c><c r='B%1$s'><f>A2*2</f><v></v></c>")));
    assertThat(notes).anyMatch(note -> note.contains("5 rows, the first on line 2, have formulas"));
  }

  @Test
  void aSheetCanBeNamedOrCounted() throws IOException {
    Path file = Files.write(folder.resolve("book.xlsx"), workbook(SHEET));
    assertThat(CsvTable.read(file, "info").texts(0)).containsOnly("Gain");
    assertThat(CsvTable.read(file, "2").names()).contains("on");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> CsvTable.read(file, "Logs"))
        .withMessageContaining("did you mean 'Log'");
  }

  @Test
  void simulinksSignalsHaveThreeDimensionsAndALabel() throws IOException {
    var time = Mat5.newMatrix(3, 1);
    var values = Mat5.newMatrix(new int[] {1, 1, 3});
    for (int row = 0; row < 3; row++) {
      time.setDouble(row, row);
      values.setDouble(row, row * row);
    }
    var signal = Mat5.newStruct().set("values", values).set("label", Mat5.newString("speed"));
    var content =
        Mat5.newMatFile()
            .addArray("out", Mat5.newStruct().set("time", time).set("signals", signal));
    CsvTable table = read(written(content, 0)).table();
    assertThat(table.numbers(table.column("speed"))).containsExactly(0, 1, 4);
  }

  @Test
  void aTextWithNoCharactersIsPassedOver() throws IOException {
    byte[] others = saved(0);
    ByteBuffer out = ByteBuffer.allocate(others.length + 56).put(others);
    // A matrix of one character named "a", whose data have no bytes.
    IntStream.of(14, 48, 6, 8, 4, 0, 5, 8, 1, 1, 0x10001, 'a' << 24, 4, 0).forEach(out::putInt);
    assertThat(read(out.array()).times()).containsExactly(0, 0.1, 0.2);
  }

  @Test
  void whatIsPastALimitIsRefused() throws IOException {
    byte[] huge = result(true);
    ByteBuffer.wrap(huge)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(4, Integer.MAX_VALUE)
        .putInt(8, Integer.MAX_VALUE);
    var bomb = new ByteArrayOutputStream();
    bomb.write(saved(6), 0, 136);
    try (var packed = new DeflaterOutputStream(bomb)) {
      packed.write(new byte[] {14, 0, 0, 14, 127, 0, 0, 127});
      packed.write(new byte[1 << 20]);
    }
    byte[] hdf = saved(0);
    hdf[124] = (byte) (2 * hdf[124]);
    hdf[125] = (byte) (2 * hdf[125]);
    byte[] wide = workbook(SHEET.replace("C6", "ZZZZZZ6"));
    byte[] declared = workbook(SHEET);
    ByteBuffer.wrap(declared)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(new String(declared, ISO_8859_1).lastIndexOf("PK\1\2") + 24, 1 << 30);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(huge))
        .withMessageContaining("damaged or cut short");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(bomb.toByteArray()))
        .withMessageContaining("limit of 200 MB");
    assertThatIllegalArgumentException().isThrownBy(() -> read(hdf)).withMessageContaining("-v7");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(wide))
        .withMessageContaining("more columns than the limit");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(declared))
        .withMessageContaining("limit of 200 MB");
  }

  private static byte[] damaged(byte[] bytes, Random random) {
    byte[] copy =
        Arrays.copyOf(
            bytes, random.nextInt(10) == 0 ? random.nextInt(bytes.length) + 1 : bytes.length);
    for (int edit = random.nextInt(3); edit >= 0; edit--) {
      copy[random.nextInt(copy.length)] =
          (byte) (random.nextBoolean() ? random.nextInt(256) : '0' + random.nextInt(10));
    }
    return copy;
  }

  @Test
  void aDamagedFileIsReadOrRefused() throws IOException {
    var random = new Random(7);
    List<byte[]> seeds = List.of(result(true), saved(0), saved(6), workbook(SHEET));
    int refused = 0;
    for (int i = 0; i < 2000; i++) {
      byte[] bytes =
          i % 5 == 4
              ? workbook(new String(damaged(SHEET.getBytes(UTF_8), random), UTF_8))
              : damaged(seeds.get(i % 5), random);
      try {
        CsvTable table = read(bytes).table();
        for (int column = 0; column < table.names().size(); column++) {
          assertThat(table.numbers(column)).hasSize(table.rows());
        }
      } catch (InvalidInputException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(200, 1800);
  }
}
