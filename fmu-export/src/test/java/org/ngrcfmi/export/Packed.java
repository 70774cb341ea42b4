package org.ngrcfmi.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.ngrcfmi.export.internal.Archive;

/** Looks into a written FMU or SSP file. */
record Packed(Archive files) {
  static Packed of(Path zip) throws IOException {
    return new Packed(Archive.unpack(Files.newInputStream(zip)));
  }

  String text(String name) {
    return new String(files.get(name), UTF_8);
  }

  /** Evaluates an XPath expression in which names have no prefixes. */
  String find(String name, String path) throws Exception {
    var parser = DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder();
    String unprefixed = text(name).replaceAll("(</?)\\w+:", "$1");
    var document = parser.parse(new ByteArrayInputStream(unprefixed.getBytes(UTF_8)));
    return XPathFactory.newDefaultInstance().newXPath().evaluate(path, document);
  }
}
