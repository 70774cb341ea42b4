package org.ngrcfmi.data;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.Closeable;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The lines of CSV text that hold something, split into trimmed cells. */
final class CsvLines implements Closeable {
  /** How many lines decide the separator and the header. */
  static final int SAMPLE = 200;

  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|', ' ');
  private static final CsvFactory FACTORY =
      CsvFactory.builder().enable(CsvParser.Feature.TRIM_SPACES).build();

  /** A line's number in the file, and its cells up to the last that is not empty. */
  record Line(int number, List<String> cells) {
    /** Empty beyond the last. */
    String cell(int index) {
      return index < cells.size() ? cells.get(index) : "";
    }

    long numbers() {
      return cells.stream().filter(c -> NumberStyle.isNumber(c) || TimeColumn.isTime(c)).count();
    }
  }

  private final CsvParser parser;
  private final char separator;
  private int started;

  CsvLines(String text, char separator) throws IOException {
    this.separator = separator;
    parser = FACTORY.createParser(new StringReader(text));
    parser.setSchema(CsvSchema.emptySchema().withColumnSeparator(separator));
  }

  /** The separator under which the first lines look most like rows of numbers. */
  static char separatorOf(String text) throws IOException {
    char best = ',';
    double bestScore = 0;
    for (char separator : SEPARATORS) {
      double score = 0;
      for (Line line : sample(text, separator)) {
        int cells = line.cells().size();
        score += cells > 1 ? (double) line.numbers() / cells : 0;
      }
      // Spaces also occur inside cells, so they separate only where nothing else does.
      if (score > bestScore && (separator != ' ' || score > 4 * bestScore)) {
        best = separator;
        bestScore = score;
      }
    }
    return best;
  }

  /** The first lines, as far as their quotes fit this separator. */
  static List<Line> sample(String text, char separator) throws IOException {
    List<Line> lines = new ArrayList<>();
    try (var reader = new CsvLines(text, separator)) {
      for (Line line = reader.next(); line != null && lines.size() < SAMPLE; line = reader.next()) {
        lines.add(line);
      }
      return lines;
    } catch (JacksonException e) {
      return lines;
    }
  }

  @Nullable Line next() throws IOException {
    while (parser.nextToken() == JsonToken.START_ARRAY) {
      started = parser.currentLocation().getLineNr();
      List<String> cells = new ArrayList<>();
      while (parser.nextToken() == JsonToken.VALUE_STRING) {
        String cell = parser.getText().strip();
        if (separator != ' ' || !cell.isEmpty()) {
          cells.add(cell);
        }
      }
      while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
        cells.remove(cells.size() - 1);
      }
      if (!cells.isEmpty() && !cells.get(0).startsWith("```")) {
        return new Line(started, cells);
      }
    }
    return null;
  }

  /** The number of the line that was begun last. */
  int lineNumber() {
    return started;
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }
}
