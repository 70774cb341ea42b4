package org.ngrcfmi.fmi.internal;

import java.io.InputStream;
import java.util.regex.Pattern;
import javax.xml.stream.Location;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.ngrcfmi.cosim.InvalidModelException;

/** Reads XML from users without ever resolving an entity or opening another file. */
public final class SafeXml {
  private static final Pattern REFERENCES = Pattern.compile("ENTITY|SYSTEM|PUBLIC");

  private SafeXml() {}

  /** A reader that stands at the root element; {@code label} names the document in messages. */
  public static XMLStreamReader open(InputStream in, String label) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty("jdk.xml.maxElementDepth", "200");
    XMLStreamReader reader = factory.createXMLStreamReader(in);
    while (reader.next() != XMLStreamConstants.START_ELEMENT) {
      if (reader.getEventType() == XMLStreamConstants.DTD
          && REFERENCES.matcher(reader.getText()).find()) {
        throw new InvalidModelException(
            label + " declares XML entities or an external DTD, which are refused");
      }
    }
    return reader;
  }

  /** The refusal of a document that is not well-formed. */
  public static InvalidModelException malformed(String label, XMLStreamException cause) {
    Location location = cause.getLocation();
    String where = location == null ? "" : " at line " + location.getLineNumber();
    String reason = String.valueOf(cause.getMessage()).replaceFirst("(?s)^.*Message: ", "");
    return new InvalidModelException(label + " is not valid XML" + where + ": " + reason, cause);
  }
}
