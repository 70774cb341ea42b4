package org.ngrcfmi.export;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.export.SspComponent.Port;
import org.ngrcfmi.export.internal.CText;

/**
 * A member of a C struct, for a variable of the controller FMU.
 *
 * @param variable the FMU's name for it, without the index of a future value
 * @param port the variable, or the first of the future values
 * @param length how many future values it holds; 0 if it is no array
 */
record CField(String name, String variable, Port port, int length) {
  /** In the FMU's order, under names that differ. A name that C can take is kept. */
  static List<CField> of(Collection<Port> ports) {
    Map<String, List<Port>> groups = new LinkedHashMap<>();
    for (Port port : ports) {
      String variable = port.name().replaceFirst("(?s)^(ahead_.*)\\[\\d+]$", "$1");
      groups.computeIfAbsent(variable, key -> new ArrayList<>()).add(port);
    }
    Set<String> taken = new HashSet<>(groups.keySet());
    List<CField> fields = new ArrayList<>();
    groups.forEach(
        (variable, group) -> {
          String word = variable.matches("\\w+") ? variable : CText.word(variable);
          String name = word;
          for (int n = 2; !name.equals(variable) && !taken.add(name); n++) {
            name = word + "_" + n;
          }
          Port first = group.get(0);
          fields.add(
              new CField(name, variable, first, variable.equals(first.name()) ? 0 : group.size()));
        });
    return fields;
  }

  boolean isOutput() {
    return port.causality().equals("output");
  }

  boolean isReal() {
    return port.type().equals("Real");
  }

  /** That is a constant, with the last place among the law's inputs, which nothing reads. */
  boolean isPreviewStep() {
    return variable.equals(ControllerFmu.PREVIEW_STEP);
  }

  int numbers() {
    return Math.max(1, length);
  }

  double start() {
    return Port.number(port.start());
  }

  String declaration() {
    String about =
        (name.equals(variable) ? "" : variable + " in the FMU. ")
            + port.description().replaceFirst("\\.$", "")
            + (port.unit().isEmpty() ? "" : " [" + port.unit() + "]")
            + (port.type().equals("Boolean") ? ". 0 or 1" : "")
            + (isOutput() ? "" : ". Starts at " + Numbers.plain(start()));
    return "%s\n  %s %s%s;"
        .formatted(
            CText.comment("  ", about + "."),
            isReal() ? "double" : "int",
            name,
            length > 0 ? "[" + length + "]" : "");
  }

  /** A statement that gives an input its start value. */
  String starting() {
    String value = CText.exact(start());
    return length == 0
        ? "in->%s = %s;".formatted(name, value)
        : "for (int k = 0; k < %s; k++) in->%s[k] = %s;".formatted(length, name, value);
  }

  /** A statement that prints an output. */
  String printing() {
    return "printf(\"%s = %s, \", out->%1$s);".formatted(name, isReal() ? "%g" : "%d");
  }

  /** A statement that copies it to the law's inputs, or from the law's outputs. */
  String copying() {
    if (isOutput()) {
      return "out->%s = %s*from++;".formatted(name, isReal() ? "" : "(int)");
    }
    return length == 0
        ? "*to++ = in->%s%s;".formatted(name, port.type().equals("Boolean") ? " != 0" : "")
        : "for (int k = 0; k < %s; k++) *to++ = in->%s[k];".formatted(length, name);
  }
}
