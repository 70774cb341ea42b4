package org.ngrcfmi.ssp;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.fmi.internal.Archive;
import org.ngrcfmi.fmi.internal.xml.XmlElement;

/** The files of a package, which lie unpacked in {@code folder}. */
record SspFiles(Archive archive, Path file, Path folder) {
  private static final int MAX_XML_BYTES = 16 << 20;

  XmlElement xml(String entry) {
    if (!archive.names().contains(entry)) {
      throw new InvalidInputException(file + " has no file " + entry);
    }
    return XmlElement.parse(archive.read(entry, MAX_XML_BYTES), entry + " in " + file);
  }

  /** The root of the file that a binding or a mapping of {@code owner} names. */
  XmlElement xml(XmlElement reference, Element owner) {
    if (owner.isSystem() || !reference.attribute("sourceBase", "SSD").equals("component")) {
      return xml(source(reference));
    }
    String fmu = source(owner.xml());
    try (Archive inner = Archive.open(folder.resolve(fmu), fmu)) {
      var files = new SspFiles(inner, Path.of(fmu), folder);
      return files.xml(files.source(reference));
    }
  }

  /** The file or folder inside the package that a relative URI names. */
  String source(XmlElement element) {
    String uri = element.required("source");
    String plain = uri.replace('\\', '/').replaceFirst("^(\\./)+", "").replaceFirst("/$", "");
    String escaped = plain.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25");
    return Stream.of(URLDecoder.decode(escaped, StandardCharsets.UTF_8), plain)
        .filter(
            path ->
                archive.names().stream().anyMatch(n -> n.equals(path) || n.startsWith(path + "/")))
        .findFirst()
        .orElseThrow(() -> element.error("the source " + uri + " is not inside the package"));
  }
}
