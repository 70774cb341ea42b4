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
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.ngrcfmi.data.CsvLines.Line;

/** Reads the table of an .xlsx workbook: that of the first visible sheet which has one. */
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
  private long cellCount;

  private Workbook(Path file, boolean from1904) {
    this.file = file;
    epoch = (from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30)).atStartOfDay();
  }

  static boolean accepts(byte[] bytes) {
    return TextFile.startsWith(bytes, 'P', 'K', 3, 4);
  }

  static Sheet read(Path file, byte[] bytes) {
    try {
      requireLimits(file, bytes);
      try (var book =
          new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, true))) {
        return new Workbook(file, book.isDate1904()).firstTable(book);
      }
    } catch (InvalidInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // The library reports a damaged file by exceptions of many kinds.
      throw new InvalidInputException(file + ": the workbook is damaged", e);
    }
  }

  /** Unpacks everything once, with the zip reader of the library, since declared sizes may lie. */
  private static void requireLimits(Path file, byte[] bytes) throws IOException {
    try (var zip =
        ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes)).get()) {
      List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
      if (entries.stream()
          .noneMatch(entry -> entry.getName().matches("(?i).*workbook[^/]*\\.xml"))) {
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

  private Sheet firstTable(ReadableWorkbook book) throws IOException {
    var sheets =
        book.getSheets().filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE).toList();
    for (var sheet : sheets) {
      try (Stream<Row> rows = sheet.openStream()) {
        Iterator<Row> rest = rows.iterator();
        List<Line> sample = new ArrayList<>();
        while (sample.size() < CsvLines.SAMPLE && rest.hasNext()) {
          line(rest.next()).ifPresent(sample::add);
        }
        if (sample.stream().filter(line -> line.numbers() > 0).count()
            > (sheets.size() > 1 ? 1 : 0)) {
          CsvHeader header = Sheet.header(file, sample);
          var cells = new CsvCells(header.names().size());
          sample.stream()
              .filter(line -> line.number() > header.lastLine())
              .forEach(line -> cells.add(line, file));
          rest.forEachRemaining(row -> line(row).ifPresent(line -> cells.add(line, file)));
          return new Sheet(
              header,
              cells,
              Sheet.NO_SEPARATOR,
              sheets.size() > 1
                  ? List.of(
                      "of its %s sheets, only '%s' is read"
                          .formatted(sheets.size(), sheet.getName()))
                  : List.of());
        }
      }
    }
    throw new InvalidInputException(file + ": no sheet has rows of numbers");
  }

  private Optional<Line> line(Row row) {
    cellCount += row.getCellCount();
    if (cellCount > MAX_CELLS) {
      throw new InvalidInputException(file + ": more cells than the limit of " + MAX_CELLS);
    }
    List<String> cells = new ArrayList<>();
    row.forEach(cell -> cells.add(cell == null ? "" : text(cell)));
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells.isEmpty() ? Optional.empty() : Optional.of(new Line(row.getRowNum(), cells));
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
    Duration since = Duration.ofMillis(Math.round(Double.parseDouble(raw) * 86_400_000));
    return format.matches(".*[yd].*")
        ? DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(epoch.plus(since))
        : String.format(
            Locale.ROOT,
            "%d:%02d:%02d.%03d",
            since.toHours(),
            since.toMinutesPart(),
            since.toSecondsPart(),
            since.toMillisPart());
  }

  private String format(Cell cell) {
    return formats.computeIfAbsent(
        requireNonNullElse(cell.getDataFormatString(), ""),
        format -> LITERALS.matcher(format.toLowerCase(Locale.ROOT)).replaceAll(""));
  }
}
