package org.ngrcfmi.app.report;

import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Streams a trace that a run wrote, in constant memory. */
final class TraceRows {
  private TraceRows() {}

  /** An upper bound on the number of rows. */
  static int lines(Path file) throws IOException {
    int lines = 0;
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = Files.newInputStream(file)) {
      for (int length = in.read(buffer); length > 0; length = in.read(buffer)) {
        for (int i = 0; i < length; i++) {
          lines += buffer[i] == '\n' ? 1 : 0;
        }
      }
    }
    return lines;
  }

  /**
   * Hands over each row's first columns after the time, in a new array. A crash may cut the last
   * row short.
   */
  static void read(Path file, int columns, Consumer<double[]> rows) throws IOException {
    try (CsvParser csv = new CsvFactory().createParser(Files.newInputStream(file))) {
      csv.nextToken();
      csv.skipChildren();
      while (csv.nextToken() == JsonToken.START_ARRAY) {
        csv.nextToken();
        double[] row = new double[columns];
        int filled = 0;
        for (String cell = csv.nextTextValue(); cell != null; cell = csv.nextTextValue()) {
          if (filled < columns) {
            row[filled++] = NumberInput.parseDouble(cell, true);
          }
        }
        if (filled == columns) {
          rows.accept(row);
        }
      }
    }
  }
}
