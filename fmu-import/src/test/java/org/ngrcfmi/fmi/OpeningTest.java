package org.ngrcfmi.fmi;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.cosim.Orchestrator;
import org.ngrcfmi.cosim.Order;
import org.ngrcfmi.cosim.Table;
import org.ngrcfmi.data.Scratch;
import org.ngrcfmi.fmi.internal.Archive;

/** The oddities of real FMUs that must work, and the faults that must be refused by name. */
class OpeningTest {
  private static final String DECLARATION = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>";
  private static final String ROOT = "<fmiModelDescription ";

  @TempDir Path folder;

  private static double afterOneStep(Path path, String variable) {
    try (Fmu fmu = Fmu.open(path);
        FmuInstance model = fmu.instance().create()) {
      return afterOneStep(model, variable);
    }
  }

  private static double afterOneStep(FmuInstance model, String variable) {
    Table table = new Table();
    new Orchestrator(0.25, Order.JACOBI).add(model).observe(model, List.of(variable)).run(1, table);
    return table.last(0);
  }

  private static void assertRefused(Path path, String message) {
    assertThatExceptionOfType(InvalidModelException.class)
        .isThrownBy(() -> afterOneStep(path, "x"))
        .withMessageContaining(message);
  }

  private static Arguments probe(String label, Supplier<Probe> variant) {
    return arguments(label, variant);
  }

  static Stream<Arguments> oddities() {
    return Stream.of(
        probe("byte-order mark", () -> new Probe().edit("<?xml", "\uFEFF<?xml")),
        probe("UTF-16", OpeningTest::inUtf16),
        probe(
            "harmless DOCTYPE",
            () -> new Probe().edit(ROOT, "<!DOCTYPE fmiModelDescription>" + ROOT)),
        probe("backslashes", () -> new Probe().move(Probe.BINARY, Probe.BINARY.replace('/', '\\'))),
        probe("dot prefix", () -> new Probe().move(Probe.XML, "./" + Probe.XML)),
        probe(
            "other name", () -> new Probe().move(Probe.BINARY, Probe.FOLDER + "x" + Probe.SUFFIX)),
        probe("unused functions left out", () -> new Probe("-DOMIT_OPTIONAL")),
        probe("prefixed functions", () -> new Probe("-DPREFIXED")));
  }

  private static Probe inUtf16() {
    Probe probe = new Probe().edit("UTF-8", "UTF-16");
    return probe.put(Probe.XML, new String(probe.entries.get(Probe.XML), UTF_8).getBytes(UTF_16));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("oddities")
  void runs(String label, Supplier<Probe> variant) {
    assertThat(afterOneStep(variant.get().zip(folder), "x[1,2]")).as(label).isEqualTo(0.75);
  }

  static Stream<Arguments> faults() {
    String entity = "<!DOCTYPE a [<!ENTITY e SYSTEM \"secret.txt\">]>";
    return Stream.of(
        probe("it has no modelDescription.xml", () -> new Probe().move(Probe.XML, "other.xml")),
        probe(
            "there is a/modelDescription.xml", () -> new Probe().move(Probe.XML, "a/" + Probe.XML)),
        probe("is an FMI 1.0 FMU", () -> new Probe().edit("\"2.0\"", "\"1.0\"")),
        probe("export it as FMI 2.0 or 3.0", () -> new Probe().edit("\"2.0\"", "\"4.0\"")),
        probe("is not valid XML at line", () -> new Probe().edit("</ModelVariables>", "")),
        probe("declares XML entities", () -> new Probe().edit(DECLARATION, DECLARATION + entity)),
        probe("external DTD", () -> new Probe().edit(ROOT, "<!DOCTYPE a SYSTEM \"a.dtd\">" + ROOT)),
        probe("'last' has no valid valueReference", () -> new Probe().edit("4294967295", "max")),
        probe("it has win32", () -> new Probe().move(Probe.BINARY, "binaries/win32/probe.dll")),
        probe("cannot be loaded", () -> new Probe().put(Probe.BINARY, new byte[100])),
        probe(
            "lacks fmi2Instantiate", () -> new Probe("-DPREFIXED").edit("r=\"probe\"", "r=\"b\"")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void refuses(String message, Supplier<Probe> variant) {
    assertRefused(variant.get().zip(folder), message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"../out", "resources/../../out", "..\\out", "/out", "C:\\out"})
  void refusesEntriesThatLeaveTheFolder(String name) {
    assertRefused(new Probe().put(name, new byte[1]).zip(folder), "leaves its folder");
  }

  @Test
  void refusesWhatIsNoZip() throws IOException {
    assertRefused(Files.writeString(folder.resolve("a.fmu"), "text"), "a.fmu is not a zip archive");
    assertRefused(folder.resolve("b.fmu"), "b.fmu does not exist");
  }

  @Test
  void refusesTooManyEntries() {
    Probe probe = new Probe();
    for (int i = 0; i < Archive.MAX_ENTRIES; i++) {
      probe.put(Integer.toString(i), new byte[0]);
    }
    assertRefused(probe.zip(folder), "limit of 50000 entries");
  }

  @Test
  void refusesSizesPastTheLimitAndFilesThatOutgrowTheirs() throws IOException {
    assertRefused(withDeclaredSize(Integer.MAX_VALUE), "limit of 2 GiB");
    assertRefused(withDeclaredSize(10), "larger than the archive declares");
  }

  /** Rewrites the size of the last entry in the central directory. */
  private Path withDeclaredSize(int size) throws IOException {
    Path file = new Probe().put("resources/big", new byte[100_000]).zip(folder);
    byte[] bytes = Files.readAllBytes(file);
    int header = new String(bytes, StandardCharsets.ISO_8859_1).lastIndexOf("PK\1\2");
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(header + 24, size);
    return Files.write(file, bytes);
  }

  @Test
  void anUnpackedFolderOfAnyNameGetsAPlainResourceUriThatIsRemovedAfterwards() throws IOException {
    boolean accents = System.getProperty("sun.jnu.encoding", "").equals("UTF-8");
    Path unpacked = folder.resolve("my 100% {plant}" + (accents ? " é" : ""));
    for (Map.Entry<String, byte[]> entry :
        new Probe().put("resources/a", new byte[3]).entries.entrySet()) {
      Files.createDirectories(unpacked.resolve(entry.getKey()).getParent());
      Files.write(unpacked.resolve(entry.getKey()), entry.getValue());
    }
    Path resources;
    try (Fmu fmu = Fmu.open(unpacked);
        FmuInstance model = fmu.instance().create()) {
      assertThat(model.text("resources")).matches("file:///[\\w/.-]+/resources");
      resources = Path.of(URI.create(model.text("resources")));
      assertThat(resources.resolve("a")).hasSize(3);
    }
    assertThat(resources.getParent()).doesNotExist();
  }

  @Test
  void anAwkwardTemporaryFolderIsAvoidedOrElseEncoded() throws IOException {
    Path awkward = Files.createDirectory(folder.resolve("my 100% {temp}"));
    assertThat(resourceUriWith("java.io.tmpdir", awkward)).matches("file:///[\\w/.-]+/resources");
    assertThat(resourceUriWith(Scratch.PARENT_PROPERTY, awkward))
        .startsWith("file:///")
        .contains("/my%20100%25%20%7Btemp%7D/");
  }

  private String resourceUriWith(String property, Path value) {
    try (Fmu fmu = new Probe().open(folder)) {
      String usual = System.setProperty(property, value.toString());
      try (FmuInstance model = fmu.instance().create()) {
        return model.text("resources");
      } finally {
        System.getProperties().compute(property, (key, changed) -> usual);
      }
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aSharedLibraryIsNamedIfMissingAndFoundIfPackedBeside() throws IOException {
    Path source = Files.writeString(folder.resolve("helper.c"), "int helper(void) { return 42; }");
    byte[] helper = Probe.compile(source, List.of("-Wl,-soname,libprobehelper.so.1"));
    Probe probe =
        new Probe("-DNEEDS_HELPER", Files.write(folder.resolve("h.so"), helper).toString());
    assertRefused(probe.zip(folder), "needs the shared library libprobehelper.so.1");
    probe.put(Probe.FOLDER + "libprobehelper.so.1", helper);
    assertThat(afterOneStep(probe.zip(folder), "last")).isEqualTo(42);
  }

  @Test
  void oncePerProcessInstancesShareNoStaticState() {
    Probe once =
        new Probe()
            .edit("<CoSimulation", "<CoSimulation canBeInstantiatedOnlyOncePerProcess=\"true\"");
    assertThat(instancesSeenBySecond(new Probe())).isEqualTo(2);
    assertThat(instancesSeenBySecond(once)).isEqualTo(1);
  }

  private double instancesSeenBySecond(Probe probe) {
    try (Fmu fmu = probe.open(folder);
        FmuInstance first = fmu.instance().create();
        FmuInstance second = fmu.instance().create()) {
      assertThat(afterOneStep(first, "x")).isEqualTo(0.75);
      return afterOneStep(second, "instances");
    }
  }

  @Test
  void aRefusedInstantiationShowsTheLogEvenWithoutTheEnvironmentPointer() {
    Path file = new Probe("-DNULL_ENVIRONMENT").edit("{probe}", "{other}").zip(folder);
    assertThatExceptionOfType(ModelFailedException.class)
        .isThrownBy(() -> afterOneStep(file, "x"))
        .withMessage(
            "probe.fmu failed: fmi2Instantiate returned no instance\n  [error] wrong guid {other}");
  }

  @Test
  void variablesInheritFromTheirDeclaredTypes() {
    try (Fmu fmu = new Probe().open(folder)) {
      Variable x = fmu.variable("x");
      assertThat(List.of(x.unit(), x.description(), x.min(), x.max(), x.start()))
          .containsExactly("m", "The state", Double.NEGATIVE_INFINITY, 100.0, 1.0);
      assertThat(fmu.variable("period").start()).isEqualTo(Double.POSITIVE_INFINITY);
      assertThat(fmu.variable("last").valueReference()).isEqualTo(4294967295L);
      assertThat(fmu.variable("der(der(y))").causality()).isEqualTo(Variable.Causality.LOCAL);
    }
  }

  @Test
  void quirksWhoseMeaningIsPlainAreTolerated() {
    try (Fmu fmu =
        new Probe()
            .edit("</Derivatives>", "<Unknown index='2'/></Derivatives>")
            .edit("start=\"INF\"", "start='inf'")
            .edit("start=\"false\"", "start='True'")
            .edit("start=\"probe\"", "start='True'")
            .edit("StepSize=\"true\"", "StepSize='TRUE'")
            .edit("unit=\"m\"", "unit='m' relativeQuantity='True'")
            .open(folder)) {
      assertThat(fmu.description().continuousStates()).isEqualTo(2);
      assertThat(Stream.of("period", "on", "label").map(name -> fmu.variable(name).start()))
          .containsExactly(Double.POSITIVE_INFINITY, true, "True");
      assertThat(fmu.description().interfaces().values()).allMatch(Capabilities::variableStepSize);
      assertThat(fmu.description().variables().stream().filter(fmu::isRelative))
          .containsExactly(fmu.variable("x"));
    }
  }

  @Test
  void modelExchangeIsPreferredForOpenModelica() {
    try (Fmu fmu = new Probe().edit("probe.c", "OpenModelica Compiler").open(folder)) {
      assertThat(fmu.description().preferredInterface()).isEqualTo(InterfaceType.MODEL_EXCHANGE);
    }
  }
}
