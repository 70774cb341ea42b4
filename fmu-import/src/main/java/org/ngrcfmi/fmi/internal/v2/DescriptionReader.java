package org.ngrcfmi.fmi.internal.v2;

import static java.util.Objects.requireNonNullElse;

import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.bind.DataBindingException;
import javax.xml.bind.JAXBContext;
import javax.xml.bind.JAXBException;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.util.StreamReaderDelegate;
import no.ntnu.ihb.fmi4j.modeldescription.fmi2.Fmi2ModelDescription;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.fmi.Capabilities;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.fmi.ModelDescription;
import org.ngrcfmi.fmi.Unit;
import org.ngrcfmi.fmi.internal.xml.XmlValues;

/**
 * Reads modelDescription.xml into FMI4j's schema classes. The XML reader is ours, because FMI4j's
 * own stumbles over a byte-order mark and cannot be told to refuse entities.
 */
final class DescriptionReader {
  private static final int MAX_EVENT_INDICATORS = 1_000_000;
  private static final JAXBContext SCHEMA = schema();

  private DescriptionReader() {}

  static Description read(XMLStreamReader xml, String fmu) throws XMLStreamException {
    var watched = new Watcher(xml);
    Fmi2ModelDescription parsed = parse(watched, fmu);
    var variables = new VariableReader(parsed, fmu);
    return new Description(
        description(parsed, variables, fmu),
        units(parsed),
        watched.dependencies,
        variables.relative());
  }

  private static Map<String, Unit> units(Fmi2ModelDescription parsed) {
    Map<String, Unit> units = new HashMap<>();
    if (parsed.getUnitDefinitions() != null) {
      for (var unit : parsed.getUnitDefinitions().getUnit()) {
        var base = unit.getBaseUnit();
        if (base != null) {
          units.put(
              String.valueOf(unit.getName()),
              new Unit(
                  List.of(
                      base.getKg(),
                      base.getM(),
                      base.getS(),
                      base.getA(),
                      base.getK(),
                      base.getMol(),
                      base.getCd()),
                  base.getFactor(),
                  base.getOffset()));
        }
      }
    }
    return units;
  }

  private static ModelDescription description(
      Fmi2ModelDescription parsed, VariableReader variables, String fmu) {
    long indicators = requireNonNullElse(parsed.getNumberOfEventIndicators(), 0L);
    if (indicators < 0 || indicators > MAX_EVENT_INDICATORS) {
      throw new InvalidModelException(
          "%s declares %s event indicators; the limit is %s"
              .formatted(fmu, indicators, MAX_EVENT_INDICATORS));
    }
    return new ModelDescription(
        requireNonNullElse(parsed.getModelName(), fmu),
        requireNonNullElse(parsed.getGuid(), ""),
        requireNonNullElse(parsed.getDescription(), ""),
        requireNonNullElse(parsed.getGenerationTool(), ""),
        interfaces(parsed, fmu),
        logCategories(parsed.getLogCategories()),
        experiment(parsed.getDefaultExperiment()),
        variables.continuousStates(),
        (int) indicators,
        variables.read());
  }

  private static Fmi2ModelDescription parse(XMLStreamReader xml, String fmu)
      throws XMLStreamException {
    try {
      return SCHEMA.createUnmarshaller().unmarshal(xml, Fmi2ModelDescription.class).getValue();
    } catch (JAXBException e) {
      if (e.getLinkedException() instanceof XMLStreamException cause) {
        throw cause;
      }
      throw new InvalidModelException(
          "modelDescription.xml in " + fmu + " cannot be read: " + e.getLinkedException(), e);
    }
  }

  private static Map<InterfaceType, Capabilities> interfaces(
      Fmi2ModelDescription parsed, String fmu) {
    Map<InterfaceType, Capabilities> found = new EnumMap<>(InterfaceType.class);
    var exchange = parsed.getModelExchange();
    if (exchange != null) {
      found.put(
          InterfaceType.MODEL_EXCHANGE,
          new Capabilities(
              requireNonNullElse(exchange.getModelIdentifier(), ""),
              true,
              exchange.isCanBeInstantiatedOnlyOncePerProcess(),
              exchange.isCanGetAndSetFMUstate(),
              exchange.isCanSerializeFMUstate(),
              exchange.isProvidesDirectionalDerivative(),
              exchange.isNeedsExecutionTool()));
    }
    var slave = parsed.getCoSimulation();
    if (slave != null) {
      found.put(
          InterfaceType.CO_SIMULATION,
          new Capabilities(
              requireNonNullElse(slave.getModelIdentifier(), ""),
              slave.isCanHandleVariableCommunicationStepSize(),
              slave.isCanBeInstantiatedOnlyOncePerProcess(),
              slave.isCanGetAndSetFMUstate(),
              slave.isCanSerializeFMUstate(),
              slave.isProvidesDirectionalDerivative(),
              slave.isNeedsExecutionTool()));
    }
    if (found.isEmpty()) {
      throw new InvalidModelException(fmu + " offers neither co-simulation nor model exchange");
    }
    return Collections.unmodifiableMap(found);
  }

  private static List<String> logCategories(Fmi2ModelDescription.@Nullable LogCategories given) {
    return given == null
        ? List.of()
        : given.getCategory().stream().map(category -> String.valueOf(category.getName())).toList();
  }

  private static ModelDescription.Experiment experiment(
      Fmi2ModelDescription.@Nullable DefaultExperiment given) {
    return given == null
        ? new ModelDescription.Experiment(null, null, null, null)
        : new ModelDescription.Experiment(
            given.getStartTime(), given.getStopTime(), given.getStepSize(), given.getTolerance());
  }

  private static JAXBContext schema() {
    try {
      return JAXBContext.newInstance(Fmi2ModelDescription.class);
    } catch (JAXBException e) {
      throw new DataBindingException(e);
    }
  }

  /**
   * JAXB reads a missing or garbled value reference as 0, which is some other variable's. It also
   * reads missing dependencies, which mean all, as none, and drops a value that is not spelt as the
   * schema has it.
   */
  private static final class Watcher extends StreamReaderDelegate {
    final Map<String, String> dependencies = new HashMap<>();
    private boolean inOutputs;

    Watcher(XMLStreamReader reader) {
      super(reader);
    }

    @Override
    public String getAttributeValue(int index) {
      String value = super.getAttributeValue(index);
      String attribute = getAttributeLocalName(index);
      boolean isText =
          attribute.matches("declaredType|quantity|unit|displayUnit|modelIdentifier")
              || getLocalName().equals("String");
      return isText || !getLocalName().matches("Real|Boolean|CoSimulation|ModelExchange")
          ? value
          : XmlValues.canonical(value);
    }

    @Override
    public int next() throws XMLStreamException {
      int event = super.next();
      if (hasName() && getLocalName().equals("Outputs")) {
        inOutputs = event == START_ELEMENT;
      } else if (inOutputs && event == START_ELEMENT) {
        dependencies.compute(
            String.valueOf(getAttributeValue(null, "index")).strip(),
            (index, known) -> getAttributeValue(null, "dependencies"));
      }
      if (event == START_ELEMENT && getLocalName().equals("ScalarVariable")) {
        try {
          Integer.parseUnsignedInt(
              requireNonNullElse(getAttributeValue(null, "valueReference"), "").strip());
        } catch (NumberFormatException e) {
          String name = getAttributeValue(null, "name");
          throw new XMLStreamException(
              "variable '" + name + "' has no valid valueReference", getLocation(), e);
        }
      }
      return event;
    }
  }
}
