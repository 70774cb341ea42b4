package org.ngrcfmi.data;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads text as editors, shells and spreadsheets save it. */
public final class TextFile {
  private static final int MAX_MEGABYTES = 100;

  private TextFile() {}

  /**
   * The text of a file of up to 100 MB, without its byte-order mark. UTF-16 and UTF-32 are
   * recognised, and bytes that are not valid UTF-8 are read as Windows-1252.
   */
  public static String read(Path file) throws IOException {
    return decode(file, bytes(file));
  }

  static String decode(Path file, byte[] bytes) {
    if (startsWith(bytes, 'P', 'K', 3, 4)) {
      throw new InvalidInputException(file + ": a workbook or an archive, not a text file");
    }
    if (startsWith(bytes, 0xD0, 0xCF, 0x11, 0xE0)) {
      throw new InvalidInputException(
          file
              + ": an .xls or encrypted workbook, not a text file; save it as .xlsx or CSV, without a password");
    }
    String text = new String(bytes, charset(bytes));
    if (text.indexOf('\0') >= 0) {
      throw new InvalidInputException(file + ": a binary file, not a text file");
    }
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  static byte[] bytes(Path file) throws IOException {
    if (!Files.exists(file) || Files.isDirectory(file)) {
      throw new InvalidInputException(
          file + (Files.exists(file) ? ": a folder, not a file" : ": no such file"));
    }
    int limit = MAX_MEGABYTES << 20;
    if (Files.size(file) <= limit) {
      // A pipe reports no size, so the read has its own limit.
      try (InputStream in = Files.newInputStream(file)) {
        byte[] bytes = in.readNBytes(limit + 1);
        if (bytes.length <= limit) {
          return bytes;
        }
      }
    }
    throw new InvalidInputException(file + ": larger than the limit of " + MAX_MEGABYTES + " MB");
  }

  private static Charset charset(byte[] bytes) {
    if (startsWith(bytes, 0xFF, 0xFE, 0, 0)) {
      return Charset.forName("UTF-32LE");
    }
    if (startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
      return Charset.forName("UTF-32BE");
    }
    if (startsWith(bytes, 0xFF, 0xFE) || opensWithWideAscii(bytes, 0)) {
      return UTF_16LE;
    }
    if (startsWith(bytes, 0xFE, 0xFF) || opensWithWideAscii(bytes, 1)) {
      return UTF_16BE;
    }
    return startsWith(bytes, 0xEF, 0xBB, 0xBF) || isUtf8(bytes)
        ? UTF_8
        : Charset.forName("windows-1252");
  }

  private static boolean opensWithWideAscii(byte[] bytes, int low) {
    return bytes.length >= 4
        && bytes[low] > 0
        && bytes[low + 2] > 0
        && bytes[1 - low] == 0
        && bytes[3 - low] == 0;
  }

  private static boolean isUtf8(byte[] bytes) {
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(1 << 13);
    CoderResult result;
    do {
      result = decoder.decode(in, out.clear(), true);
    } while (result.isOverflow());
    return !result.isError();
  }

  static boolean startsWith(byte[] bytes, int... start) {
    for (int i = 0; i < start.length; i++) {
      if (i >= bytes.length || bytes[i] != (byte) start[i]) {
        return false;
      }
    }
    return true;
  }
}
