package org.ngrcfmi.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigInteger;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Streams UTF-8 CSV with a quoted header and numbers that read back exactly. Text that a
 * spreadsheet would run as a formula gets an apostrophe before it.
 */
public final class CsvWriter implements Closeable {
  private static final Pattern PLAIN_WORD = Pattern.compile("([A-Za-z][A-Za-z0-9_.-]*)?");

  private final Writer out;
  private boolean rowStarted;

  public CsvWriter(OutputStream stream, List<String> header) throws IOException {
    out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8), 1 << 16);
    for (String name : header) {
      cell(quoted(name));
    }
    endRow();
  }

  public CsvWriter number(double value) throws IOException {
    return cell(Numbers.exact(value));
  }

  public CsvWriter numbers(double... values) throws IOException {
    for (double value : values) {
      number(value);
    }
    return this;
  }

  public CsvWriter integer(long value) throws IOException {
    return cell(Long.toString(value));
  }

  public CsvWriter integer(BigInteger value) throws IOException {
    return cell(value.toString());
  }

  /** Writes a plain word as it is, and any other text in quotes. */
  public CsvWriter text(String value) throws IOException {
    return cell(PLAIN_WORD.matcher(value).matches() ? value : quoted(value));
  }

  public void endRow() throws IOException {
    out.write('\n');
    rowStarted = false;
  }

  /** Hands buffered rows to the stream and leaves it open. */
  public void flush() throws IOException {
    out.flush();
  }

  @Override
  public void close() throws IOException {
    out.close();
  }

  private CsvWriter cell(String text) throws IOException {
    if (rowStarted) {
      out.write(',');
    }
    out.write(text);
    rowStarted = true;
    return this;
  }

  private static String quoted(String text) {
    return '"' + Formulas.guarded(text).replace("\"", "\"\"") + '"';
  }
}
