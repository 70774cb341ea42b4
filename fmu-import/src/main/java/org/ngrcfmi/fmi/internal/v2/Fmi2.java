package org.ngrcfmi.fmi.internal.v2;

import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.ngrcfmi.fmi.Binding;
import org.ngrcfmi.fmi.internal.call.InstanceLog;

/** FMI 2.0. */
public final class Fmi2 implements Binding {
  @Override
  public String version() {
    return "2.0";
  }

  @Override
  public Declaration describe(XMLStreamReader xml, String fmu, Map<String, ?> startValues)
      throws XMLStreamException {
    return DescriptionReader.read(xml, fmu);
  }

  @Override
  public List<Class<?>> slowClasses() {
    return List.of(DescriptionReader.class, InstanceLog.class);
  }
}
