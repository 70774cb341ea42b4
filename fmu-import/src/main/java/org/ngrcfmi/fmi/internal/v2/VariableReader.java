package org.ngrcfmi.fmi.internal.v2;

import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import no.ntnu.ihb.fmi4j.modeldescription.fmi2.Fmi2ModelDescription;
import no.ntnu.ihb.fmi4j.modeldescription.fmi2.Fmi2ScalarVariable;
import no.ntnu.ihb.fmi4j.modeldescription.fmi2.Fmi2SimpleType;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.fmi.Variable.Causality;
import org.ngrcfmi.fmi.Variable.Variability;

/** Merges each of FMI4j's variables with its declared type. */
final class VariableReader {
  private static final Fmi2SimpleType UNDECLARED = new Fmi2SimpleType();

  /** What depends on a variable's type. */
  private record Typed(
      Variable.Type type,
      @Nullable Object start,
      @Nullable String unit,
      @Nullable Number min,
      @Nullable Number max,
      Map<String, Integer> items) {}

  private final Fmi2ModelDescription parsed;
  private final String fmu;
  private final Map<String, Fmi2SimpleType> types = new HashMap<>();

  VariableReader(Fmi2ModelDescription parsed, String fmu) {
    this.parsed = parsed;
    this.fmu = fmu;
    if (parsed.getTypeDefinitions() != null) {
      parsed.getTypeDefinitions().getSimpleType().forEach(type -> types.put(type.getName(), type));
    }
  }

  List<Variable> read() {
    return scalars().stream().map(this::variable).toList();
  }

  /** The names of the relative quantities. */
  Set<String> relative() {
    return scalars().stream()
        .filter(scalar -> scalar.getReal() != null && isRelative(scalar.getReal()))
        .map(Fmi2ScalarVariable::getName)
        .collect(Collectors.toSet());
  }

  /** OpenModelica lists a derivative again if an initial equation has it. Each counts once. */
  int continuousStates() {
    var structure = parsed.getModelStructure();
    return structure == null || structure.getDerivatives() == null
        ? 0
        : (int)
            structure.getDerivatives().getUnknown().stream()
                .mapToLong(unknown -> unknown.getIndex())
                .distinct()
                .count();
  }

  private List<Fmi2ScalarVariable> scalars() {
    var variables = parsed.getModelVariables();
    return variables == null ? List.of() : variables.getScalarVariable();
  }

  private boolean isRelative(Fmi2ScalarVariable.Real own) {
    var base = declared(own.getDeclaredType()).getReal();
    return own.isRelativeQuantity() || (base != null && base.isRelativeQuantity());
  }

  private Variable variable(Fmi2ScalarVariable scalar) {
    if (scalar.getName() == null) {
      throw new InvalidModelException(fmu + " has a variable without a name");
    }
    Typed typed = typed(scalar);
    Variability variability = Variability.valueOf(constantName(scalar.getVariability()));
    return new Variable(
        scalar.getName(),
        scalar.getValueReference(),
        typed.type(),
        Causality.valueOf(constantName(scalar.getCausality())),
        variability == Variability.CONTINUOUS && typed.type() != Variable.Type.REAL
            ? Variability.DISCRETE
            : variability,
        requireNonNullElse(typed.unit(), ""),
        requireNonNullElse(scalar.getDescription(), ""),
        typed.start(),
        typed.min() == null ? Double.NEGATIVE_INFINITY : typed.min().doubleValue(),
        typed.max() == null ? Double.POSITIVE_INFINITY : typed.max().doubleValue(),
        typed.items());
  }

  private Typed typed(Fmi2ScalarVariable scalar) {
    if (scalar.getReal() != null) {
      return real(scalar.getReal());
    }
    if (scalar.getInteger() != null) {
      return integer(scalar.getInteger());
    }
    if (scalar.getEnumeration() != null) {
      return enumeration(scalar.getEnumeration());
    }
    if (scalar.getBoolean() != null) {
      return new Typed(
          Variable.Type.BOOLEAN, scalar.getBoolean().isStart(), null, null, null, Map.of());
    }
    if (scalar.getString() != null) {
      return new Typed(
          Variable.Type.STRING, scalar.getString().getStart(), null, null, null, Map.of());
    }
    throw new InvalidModelException(
        "variable '" + scalar.getName() + "' of " + fmu + " has no type");
  }

  private Typed real(Fmi2ScalarVariable.Real own) {
    var base =
        requireNonNullElseGet(declared(own.getDeclaredType()).getReal(), Fmi2SimpleType.Real::new);
    return new Typed(
        Variable.Type.REAL,
        own.getStart(),
        either(own.getUnit(), base.getUnit()),
        either(own.getMin(), base.getMin()),
        either(own.getMax(), base.getMax()),
        Map.of());
  }

  private Typed integer(Fmi2ScalarVariable.Integer own) {
    var base =
        requireNonNullElseGet(
            declared(own.getDeclaredType()).getInteger(), Fmi2SimpleType.Integer::new);
    Integer min = either(own.getMin(), base.getMin());
    Integer max = either(own.getMax(), base.getMax());
    return new Typed(Variable.Type.INTEGER, own.getStart(), null, min, max, Map.of());
  }

  private Typed enumeration(Fmi2ScalarVariable.Enumeration own) {
    var base = declared(own.getDeclaredType()).getEnumeration();
    Map<String, Integer> items = new LinkedHashMap<>();
    if (base != null) {
      base.getItem().forEach(item -> items.put(String.valueOf(item.getName()), item.getValue()));
    }
    return new Typed(
        Variable.Type.ENUMERATION,
        own.getStart(),
        null,
        own.getMin(),
        own.getMax(),
        Collections.unmodifiableMap(items));
  }

  private Fmi2SimpleType declared(@Nullable String name) {
    return name == null ? UNDECLARED : types.getOrDefault(name, UNDECLARED);
  }

  private static <T> @Nullable T either(@Nullable T own, @Nullable T inherited) {
    return own != null ? own : inherited;
  }

  private static String constantName(Enum<?> camelCase) {
    return camelCase.name().replace("Parameter", "_parameter").toUpperCase(Locale.ROOT);
  }
}
