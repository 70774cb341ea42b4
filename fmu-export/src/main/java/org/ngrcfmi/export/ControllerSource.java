package org.ngrcfmi.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.text.StringSubstitutor;
import org.apache.commons.text.WordUtils;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.export.internal.CText;
import org.ngrcfmi.export.internal.LawNeeds;
import org.ngrcfmi.export.internal.NativeBuild;
import org.ngrcfmi.export.internal.Pruning;

/**
 * Turns a controller FMU into plain C99 that needs no heap and no files: a header, a source and an
 * example. The source is the FMU's runtime with only the parts that the controller uses.
 */
public final class ControllerSource {
  /** These have members or arguments of their own, and are not among the law's numbers. */
  private static final Set<String> APART =
      Set.of(
          ControllerFmu.ENABLE,
          ControllerFmu.PHASE,
          ControllerFmu.FAULT,
          ControllerFmu.OUTPUT_DELAY);

  private static final int TABLE_WIDTH = 98;

  private final LawNeeds needs;
  private final List<CField> fields;
  private final Map<String, String> blanks = new HashMap<>();

  private ControllerSource(LawNeeds needs, List<CField> fields) {
    this.needs = needs;
    this.fields = fields;
  }

  /**
   * The text of the example, the source and the header, by file name. Those names, and all that the
   * header declares, start with {@code ngrc_} and the letters and digits of {@code name}.
   *
   * @throws InvalidInputException if the FMU is not a controller that this release can run
   */
  public static Map<String, String> of(Path controllerFmu, String name) throws IOException {
    var fmu = new SspComponent("controller", controllerFmu);
    byte[] law = entry(controllerFmu, "resources/law.bin");
    LawNeeds needs;
    try {
      needs = LawNeeds.of(law);
    } catch (InvalidInputException e) {
      throw stale(controllerFmu, String.valueOf(e.getMessage()));
    }
    var source = new ControllerSource(needs, CField.of(fmu.ports.values()));
    if (!source.fitsVariables()) {
      throw stale(controllerFmu, "it does not fit the FMU's variables");
    }
    String word = CText.word(name).toLowerCase(Locale.ROOT);
    return source.files("ngrc_" + (word.isEmpty() ? "controller" : word), fmu.description, law);
  }

  /**
   * Whether the FMU has the runtime that {@link #of} writes. If not, the C runs the same tables,
   * and its commands may yet differ from that FMU's.
   */
  public static boolean hasSameRuntime(Path controllerFmu) throws IOException {
    return NativeBuild.isRuntime(
        entry(controllerFmu, "sources/" + ControllerFmu.IDENTIFIER + ".c"));
  }

  private static byte[] entry(Path fmu, String name) throws IOException {
    try (ZipFile zip = new ZipFile(fmu.toFile())) {
      ZipEntry entry = zip.getEntry(name);
      if (entry == null) {
        throw new InvalidInputException(fmu + " is no controller of ngrc's: it has no " + name);
      }
      return zip.getInputStream(entry).readAllBytes();
    }
  }

  private static InvalidInputException stale(Path fmu, String problem) {
    return new InvalidInputException(
        ("cannot use law.bin in %s: %s. Another release wrote it, or it is damaged. Design it again"
                + " with 'ngrc tune RUN_FOLDER --out NEW', and export NEW")
            .formatted(fmu, problem));
  }

  private boolean fitsVariables() {
    return inputs().mapToInt(CField::numbers).sum() == needs.inputs()
        && outputs().mapToInt(CField::numbers).sum() == needs.outputs();
  }

  private Map<String, String> files(String prefix, String purpose, byte[] law) throws IOException {
    Pruning runtime = needs.runtime();
    blanks.put("name", prefix);
    blanks.put("NAME", prefix.toUpperCase(Locale.ROOT));
    blanks.put("purpose", CText.comment("", purpose + "."));
    blanks.put("tables", tables(law));
    describeSizes();
    describeFields();
    describeExample();
    describeFaults(runtime);
    blanks.put("runtime", "");
    blanks.put("runtime", runtime.neededBy(filled("source")));
    Map<String, String> files = new LinkedHashMap<>();
    files.put(prefix + "_example.c", filled("example"));
    files.put(prefix + ".c", filled("source"));
    files.put(prefix + ".h", filled("header"));
    return files;
  }

  private void describeSizes() {
    blanks.put("step", Double.toString(needs.step()));
    blanks.put("state", Integer.toString(needs.state()));
    blanks.put("inputCount", Integer.toString(needs.inputs()));
    blanks.put("work", Integer.toString(needs.workBytes() / Double.BYTES));
    blanks.put("composition", needs.tracks() ? "tracking_composition" : "transition_composition");
  }

  private void describeFields() {
    List<CField> settable = inputs().filter(field -> !field.isPreviewStep()).toList();
    blanks.put("inputs", lines(settable.stream(), "", CField::declaration));
    blanks.put("outputs", lines(outputs(), "", CField::declaration));
    blanks.put("starting", lines(settable.stream(), "  ", CField::starting));
    blanks.put("gathering", lines(settable.stream(), "  ", CField::copying));
    blanks.put("showing", lines(outputs(), "  ", CField::copying));
    boolean zerosUnlikely = !needs.recovers() || named("y_").anyMatch(y -> y.start() != 0);
    blanks.put(
        "unread",
        zerosUnlikely
            ? named("y_").map(y -> "in->" + y.name() + " == 0").collect(joining(" &&\n         "))
            : "(void)in, 0");
    blanks.put("preview", lines(inputs().filter(CField::isPreviewStep), "", this::previewNote));
  }

  private void describeExample() {
    Stream<CField> read = inputs().filter(field -> field.port().causality().equals("input"));
    blanks.put("reading", lines(read, "  ", this::reading));
    blanks.put("printing", lines(named("u_"), "  ", CField::printing));
  }

  private String reading(CField input) {
    String variable = input.variable();
    if (input.length() > 0) {
      return "for (int k = 0; k < %s; k++) in->%s[k] = in->%s;"
          .formatted(input.length(), input.name(), memberFor(variable.replaceFirst("ahead_", "")));
    }
    String value =
        variable.startsWith("applied_")
            ? "last->" + memberFor(variable.replaceFirst("applied_", "u_"))
            : Numbers.plain(input.start());
    return "in->%s = %s;".formatted(input.name(), value);
  }

  private String memberFor(String variable) {
    return fields.stream()
        .filter(f -> f.variable().equals(variable))
        .findAny()
        .orElseThrow()
        .name();
  }

  private String previewNote(CField step) {
    return """

        /* previewStep, in seconds. Element k of an ahead_ input is what its input will be k + 1 times
           this from now, so renew them all at each sample. One that is NaN, or left at its start value,
           counts as the present value. */
        #define %s_PREVIEW_STEP %s
        """
        .formatted(blanks.get("NAME"), step.start());
  }

  /** The names, the numbers and the causes are the runtime's. */
  private void describeFaults(Pruning runtime) {
    String causes = runtime.textOf("FAULT_TEXT").replaceAll("\"\\s+\"", "");
    List<String> names =
        Pattern.compile("(\\w+),")
            .matcher(runtime.textOf("NO_FAULT"))
            .results()
            .map(found -> found.group(1))
            .toList();
    blanks.put(
        "faults",
        Pattern.compile("\\[(\\w+)] =\\s*\"(.*)\"")
            .matcher(causes)
            .results()
            .filter(fault -> !fault.group(1).equals("NO_LAW"))
            .map(
                fault ->
                    "  %s_%s = %s, /* %s */"
                        .formatted(
                            blanks.get("NAME"),
                            fault.group(1),
                            names.indexOf(fault.group(1)),
                            CText.remark(fault.group(2))))
            .collect(joining("\n")));
    blanks.put("noLaw", Integer.toString(names.indexOf("NO_LAW")));
    blanks.put(
        "afterFault",
        CText.comment(
            "",
            needs.recovers()
                ? "A fault ends with its cause. While a reading is bad, the controller goes on from"
                    + " its twin, and after its sensor timeout the commands go to their safe values."
                : "After a fault the commands go to their safe values, until enable is 0."
                    + (needs.live()
                        ? " But a request that is refused is a fault only while it lasts, and the"
                            + " last regime is held."
                        : "")));
  }

  private String tables(byte[] law) {
    int bytes = Double.BYTES * needs.numbers();
    var numbers = ByteBuffer.wrap(law, law.length - bytes, bytes).order(ByteOrder.LITTLE_ENDIAN);
    String all =
        Stream.generate(() -> CText.exact(numbers.getDouble()))
            .limit(needs.numbers())
            .collect(joining(", "));
    return "  " + WordUtils.wrap(all, TABLE_WIDTH, "\n  ", false);
  }

  private String filled(String template) throws IOException {
    try (InputStream text = ControllerSource.class.getResourceAsStream("c/" + template + ".in")) {
      return new StringSubstitutor(blanks)
          .setEnableUndefinedVariableException(true)
          .setDisableSubstitutionInValues(true)
          .replace(new String(requireNonNull(text).readAllBytes(), UTF_8));
    }
  }

  private Stream<CField> inputs() {
    return fields.stream().filter(field -> !field.isOutput() && !APART.contains(field.variable()));
  }

  private Stream<CField> outputs() {
    return fields.stream().filter(field -> field.isOutput() && !APART.contains(field.variable()));
  }

  private Stream<CField> named(String prefix) {
    return fields.stream().filter(field -> field.variable().startsWith(prefix));
  }

  private static String lines(Stream<CField> some, String indent, Function<CField, String> line) {
    return some.map(line).map(indent::concat).collect(joining("\n"));
  }
}
