package org.ngrcfmi.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Collections;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/**
 * Rewrites the two things in a Strict Open XML workbook that the library does not know: the
 * namespace of its relationships, and dates as ISO 8601, which become text.
 */
final class StrictWorkbook {
  private static final int BLOCK = 1 << 16;
  private static final Pattern DATE_TYPE = Pattern.compile("(\\st=[\"'])d([\"'])");

  private StrictWorkbook() {}

  static byte[] transitional(ZipFile zip) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new ZipOutputStream(bytes)) {
      out.setLevel(Deflater.BEST_SPEED);
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        out.putNextEntry(new ZipEntry(entry.getName()));
        try (InputStream in = zip.getInputStream(entry)) {
          rewrite(in, out);
        }
      }
    }
    return bytes.toByteArray();
  }

  /** Block by block, each ending with a whole tag. */
  private static void rewrite(InputStream in, OutputStream out) throws IOException {
    String rest = "";
    for (byte[] block = in.readNBytes(BLOCK); block.length > 0; block = in.readNBytes(BLOCK)) {
      String text = rest + new String(block, ISO_8859_1);
      int end = text.contains(">") ? text.lastIndexOf('>') + 1 : text.length();
      out.write(
          DATE_TYPE
              .matcher(text.substring(0, end))
              .replaceAll("$1str$2")
              .replace(
                  "http://purl.oclc.org/ooxml/officeDocument/relationships",
                  "http://schemas.openxmlformats.org/officeDocument/2006/relationships")
              .getBytes(ISO_8859_1));
      rest = text.substring(end);
    }
    out.write(rest.getBytes(ISO_8859_1));
  }
}
