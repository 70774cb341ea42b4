package org.ngrcfmi.fmi.internal.v3;

import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.ngrcfmi.fmi.Binding;
import org.ngrcfmi.fmi.internal.xml.XmlElement;

/** FMI 3.0, without clocks and scheduled execution. */
public final class Fmi3 implements Binding {
  @Override
  public String version() {
    return "3.0";
  }

  @Override
  public Declaration describe(XMLStreamReader xml, String fmu, Map<String, ?> startValues)
      throws XMLStreamException {
    return new Description(
        XmlElement.read(xml, "modelDescription.xml in " + fmu), fmu, startValues);
  }

  @Override
  public List<Class<?>> slowClasses() {
    return List.of();
  }
}
