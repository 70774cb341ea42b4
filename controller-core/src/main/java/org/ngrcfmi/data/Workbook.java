package org.ngrcfmi.data;

import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.CsvLines.Line;

/** Reads the table of an .xlsx workbook: that of one sheet. */
final class Workbook {
  private static final int MAX_MEGABYTES = 200;
  private static final int MAX_CELLS = 20_000_000;

  /** Shared strings and styles are held in memory whole. */
  private static final int MAX_SHARED_MEGABYTES = 30;

  /** Quoted text, colours and escaped letters in a number format show nothing of the number. */
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|\\[(?![hms]+])[^]]*]|[\\\\_*].|general");

  private final Path file;
  private final LocalDateTime epoch;
  private final Map<String, String> formats = new HashMap<>();
  private final List<Integer> rowsWithoutResults = new ArrayList<>();
  private long cellCount;
  private boolean dayCounts;

  private Workbook(Path file, boolean from1904) {
    this.file = file;
    epoch = (from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30)).atStartOfDay();
  }

  static boolean accepts(byte[] bytes) {
    return TextFile.startsWith(bytes, 'P', 'K', 3, 4);
  }

  /** {@code name} is the sheet's, or its number. Without it, the sheet with times is found. */
  static Sheet read(Path file, byte[] bytes, @Nullable String name) {
    try (var zip =
        ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes)).get()) {
      requireLimits(file, zip);
      try {
        return open(file, bytes, name);
      } catch (ExcelReaderException | IllegalStateException e) {
        return open(file, StrictWorkbook.transitional(zip), name);
      }
    } catch (InvalidInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // The library reports a damaged file by exceptions of many kinds.
      throw new InvalidInputException(file + ": the workbook is damaged", e);
    }
  }

  private static Sheet open(Path file, byte[] bytes, @Nullable String name) throws IOException {
    try (var book =
        new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, true))) {
      var reader = new Workbook(file, book.isDate1904());
      List<org.dhatim.fastexcel.reader.Sheet> sheets = book.getSheets().toList();
      return name != null ? reader.named(sheets, name) : reader.likeliest(sheets);
    }
  }

  /** Unpacks everything once, with the zip reader of the library, since declared sizes may lie. */
  private static void requireLimits(Path file, ZipFile zip) throws IOException {
    List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
    if (entries.stream().noneMatch(entry -> entry.getName().matches("(?i).*workbook[^/]*\\.xml"))) {
      throw new InvalidInputException(
          file + ": an archive, but no .xlsx workbook; save it as .xlsx or CSV");
    }
    long left = (long) MAX_MEGABYTES << 20;
    for (ZipArchiveEntry entry : entries) {
      long limit =
          entry.getName().matches("(?i).*(sharedStrings|styles).*")
              ? Math.min(left, (long) MAX_SHARED_MEGABYTES << 20)
              : left;
      try (InputStream in = zip.getInputStream(entry)) {
        long size = entry.getSize() > limit ? entry.getSize() : scan(file, in, limit);
        if (size > limit) {
          throw new InvalidInputException(
              "%s: unpacks to more than the limit of %s MB, or %s MB of texts or styles"
                  .formatted(file, MAX_MEGABYTES, MAX_SHARED_MEGABYTES));
        }
        left -= size;
      }
    }
  }

  /**
   * Counts bytes, and refuses a cell address of four letters, up to which the library would fill
   * its row.
   */
  private static long scan(Path file, InputStream in, long limit) throws IOException {
    byte[] buffer = new byte[1 << 16];
    long size = 0;
    int recent = 0;
    int letters = -1;
    for (int read = in.read(buffer); read >= 0 && size <= limit; read = in.read(buffer)) {
      size += read;
      for (int i = 0; i < read; i++) {
        byte next = buffer[i];
        boolean opens =
            (next == '"' || next == '\'') && (recent & 0xffffff) == (' ' << 16 | 'r' << 8 | '=');
        letters = opens ? 0 : letters >= 0 && next > '9' ? letters + 1 : -1;
        recent = recent << 8 | (next & 0xff);
        if (letters > 3) {
          throw new InvalidInputException(
              file + ": more columns than the limit of " + Sheet.MAX_COLUMNS);
        }
      }
    }
    return size;
  }

  private Sheet named(List<org.dhatim.fastexcel.reader.Sheet> sheets, String name)
      throws IOException {
    List<String> names = sheets.stream().map(sheet -> sheet.getName()).toList();
    int index =
        IntStream.concat(
                IntStream.range(0, names.size()).filter(i -> names.get(i).equalsIgnoreCase(name)),
                IntStream.range(0, names.size()).filter(i -> name.equals(String.valueOf(i + 1))))
            .findFirst()
            .orElseThrow(
                () -> new InvalidInputException(file + ": " + Names.unknown("sheet", name, names)));
    return table(sheets.get(index), List.of());
  }

  /** Of the visible sheets, the first with rows of times, or else the one with most numbers. */
  private Sheet likeliest(List<org.dhatim.fastexcel.reader.Sheet> all) throws IOException {
    var sheets =
        all.stream().filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE).toList();
    int best = -1;
    long most = 0;
    for (int i = 0; i < sheets.size(); i++) {
      try (Stream<Row> rows = sheets.get(i).openStream()) {
        long promise = promise(sample(rows.iterator()));
        if (promise > most) {
          best = i;
          most = promise;
        }
      }
    }
    if (best < 0) {
      throw new InvalidInputException(file + ": no sheet has rows of numbers");
    }
    String choice =
        "of its %s sheets, only '%s' is read; --sheet names another"
            .formatted(sheets.size(), sheets.get(best).getName());
    return table(sheets.get(best), sheets.size() > 1 ? List.of(choice) : List.of());
  }

  /** The rows with numbers, or more than a sample can have if they follow each other in time. */
  private static long promise(List<Line> sample) {
    long rows = sample.stream().filter(line -> line.numbers() > 0).count();
    long stamped =
        sample.stream().filter(line -> line.cells().stream().anyMatch(TimeColumn::isTime)).count();
    boolean timed =
        CsvHeader.find(sample).filter(CsvHeader::hasTime).isPresent() || stamped > 0.75 * rows;
    return rows > 1 && timed ? CsvLines.SAMPLE + 1 : rows;
  }

  private List<Line> sample(Iterator<Row> rows) {
    List<Line> sample = new ArrayList<>();
    while (sample.size() < CsvLines.SAMPLE && rows.hasNext()) {
      line(rows.next()).ifPresent(sample::add);
    }
    return sample;
  }

  private Sheet table(org.dhatim.fastexcel.reader.Sheet sheet, List<String> choice)
      throws IOException {
    rowsWithoutResults.clear();
    dayCounts = false;
    try (Stream<Row> rows = sheet.openStream()) {
      Iterator<Row> rest = rows.iterator();
      List<Line> sample = sample(rest);
      Layout layout = Layout.of(file, sample);
      var cells = new CsvCells(layout.header().names().size());
      sample.forEach(line -> layout.add(line, cells, file));
      rest.forEachRemaining(row -> line(row).ifPresent(line -> layout.add(line, cells, file)));
      List<String> remarks = new ArrayList<>(choice);
      if (!rowsWithoutResults.isEmpty()) {
        remarks.add(
            "%s rows, the first on line %s, have formulas with no stored result, which count as empty; open the workbook in a spreadsheet and save it"
                .formatted(rowsWithoutResults.size(), rowsWithoutResults.get(0)));
      }
      return new Sheet(layout.header(), cells, Sheet.NO_SEPARATOR, remarks, dayCounts);
    }
  }

  private Optional<Line> line(Row row) {
    cellCount += row.getCellCount();
    if (cellCount > MAX_CELLS) {
      throw new InvalidInputException(file + ": more cells than the limit of " + MAX_CELLS);
    }
    List<String> cells = new ArrayList<>();
    row.forEach(cell -> cells.add(cell == null ? "" : text(cell)));
    if (row.stream().anyMatch(cell -> cell != null && lacksResult(cell))) {
      rowsWithoutResults.add(row.getRowNum());
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells.isEmpty() ? Optional.empty() : Optional.of(new Line(row.getRowNum(), cells));
  }

  private static boolean lacksResult(Cell cell) {
    return cell.getFormula() != null && requireNonNullElse(cell.getRawValue(), "").isEmpty();
  }

  /** A number with the format of a date or a clock becomes that. */
  private String text(Cell cell) {
    String raw = requireNonNullElse(cell.getRawValue(), "").strip();
    if (cell.getType() == CellType.ERROR) {
      return "#";
    }
    String format =
        cell.getType() == CellType.STRING || cell.getType() == CellType.BOOLEAN ? "" : format(cell);
    if (!format.matches(".*[ydhms].*") || !NumberStyle.isNumber(raw)) {
      return raw;
    }
    dayCounts = true;
    Duration since = Duration.of(Math.round(Double.parseDouble(raw) * 86_400e6), ChronoUnit.MICROS);
    return format.matches(".*[yd].*")
        ? DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(epoch.plus(since))
        : String.format(
            Locale.ROOT,
            "%d:%02d:%02d.%06d",
            since.toHours(),
            since.toMinutesPart(),
            since.toSecondsPart(),
            since.toNanosPart() / 1000);
  }

  private String format(Cell cell) {
    return formats.computeIfAbsent(
        requireNonNullElse(cell.getDataFormatString(), ""),
        format -> LITERALS.matcher(format.toLowerCase(Locale.ROOT)).replaceAll(""));
  }
}
