package org.ngrcfmi.fmi.internal.v2;

import java.util.List;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.ngrcfmi.fmi.Binding;
import org.ngrcfmi.fmi.InstanceSettings;
import org.ngrcfmi.fmi.ModelDescription;
import org.ngrcfmi.fmi.internal.binary.Binaries;

/** FMI 2.0. */
public final class Fmi2 implements Binding {
  @Override
  public String version() {
    return "2.0";
  }

  @Override
  public ModelDescription describe(XMLStreamReader xml, String fmu) throws XMLStreamException {
    return DescriptionReader.read(xml, fmu);
  }

  @Override
  public Calls instantiate(
      Binaries binaries, ModelDescription description, InstanceSettings settings) {
    return new InstanceCalls(new Component(binaries, description, settings), description, settings);
  }

  @Override
  public List<Class<?>> slowClasses() {
    return List.of(DescriptionReader.class, InstanceLog.class);
  }
}
