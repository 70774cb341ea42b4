package org.ngrcfmi.export.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.text.StringEscapeUtils;

/**
 * An XML element that holds attributes and other elements. Unlike the JDK's serialisers it writes
 * the same bytes on every platform and Java version, which reproducible archives need.
 */
public final class Xml {
  private final String name;
  private final StringBuilder attributes = new StringBuilder();
  private final List<Xml> children = new ArrayList<>();

  public Xml(String name) {
    this.name = name;
  }

  /** Appends a child and returns it. */
  public Xml add(String childName) {
    Xml child = new Xml(childName);
    children.add(child);
    return child;
  }

  /** Sets an attribute. Line breaks become spaces, and characters that XML forbids are dropped. */
  public Xml with(String attribute, Object value) {
    String text = StringEscapeUtils.escapeXml10(value.toString().replaceAll("[\t\r\n]", " "));
    attributes.append(' ').append(attribute).append("=\"").append(text).append('"');
    return this;
  }

  public Xml withUnlessEmpty(String attribute, String value) {
    return value.isEmpty() ? this : with(attribute, value);
  }

  /** A UTF-8 document with this element as its root. */
  public byte[] document() {
    StringBuilder out = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    write(out, "");
    return out.toString().getBytes(UTF_8);
  }

  private void write(StringBuilder out, String indent) {
    out.append(indent).append('<').append(name).append(attributes);
    if (children.isEmpty()) {
      out.append("/>\n");
      return;
    }
    out.append(">\n");
    children.forEach(child -> child.write(out, indent + "  "));
    out.append(indent).append("</").append(name).append(">\n");
  }
}
