package org.ngrcfmi.fmi;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Builds variants of the FMU in src/test/probe. */
public final class Probe {
  private static final boolean MAC = System.getProperty("os.name").startsWith("Mac");
  static final String FOLDER = MAC ? "binaries/darwin64/" : "binaries/linux64/";
  static final String SUFFIX = MAC ? ".dylib" : ".so";
  static final String BINARY = FOLDER + "probe" + SUFFIX;
  static final String XML = "modelDescription.xml";

  private static final Map<List<?>, byte[]> COMPILED = new HashMap<>();

  final Map<String, byte[]> entries = new LinkedHashMap<>();

  /** {@code flags} go to the C compiler. */
  public Probe(String... flags) {
    this(Path.of("src/test/probe"), flags);
  }

  /** The one for FMI 3.0. */
  public static Probe version3(String... flags) {
    return new Probe(Path.of("src/test/probe3"), flags);
  }

  private Probe(Path sources, String... flags) {
    try {
      entries.put(XML, Files.readAllBytes(sources.resolve(XML)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    entries.put(
        BINARY,
        COMPILED.computeIfAbsent(
            List.of(sources, List.of(flags)),
            key -> compile(sources.resolve("probe.c"), List.of(flags))));
  }

  /** Replaces text that the description must hold. */
  public Probe edit(String from, String to) {
    String xml = new String(entries.get(XML), UTF_8);
    if (!xml.contains(from)) {
      throw new IllegalArgumentException("the description lacks " + from);
    }
    entries.put(XML, xml.replace(from, to).getBytes(UTF_8));
    return this;
  }

  Probe put(String name, byte[] content) {
    entries.put(name, content);
    return this;
  }

  Probe move(String from, String to) {
    return put(to, entries.remove(from));
  }

  /** Writes probe.fmu into {@code folder}. */
  public Path zip(Path folder) {
    Path file = folder.resolve("probe.fmu");
    try (ZipOutputStream zip =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return file;
  }

  Fmu open(Path folder) {
    return Fmu.open(zip(folder));
  }

  static byte[] compile(Path source, List<String> flags) {
    try {
      Path library = Files.createTempFile("probe", SUFFIX);
      List<String> command = new ArrayList<>(List.of("cc", "-shared", "-fPIC", "-Wall", "-Werror"));
      command.addAll(List.of(source.toString(), "-o", library.toString(), "-lm"));
      command.addAll(flags);
      Process compiler = new ProcessBuilder(command).redirectErrorStream(true).start();
      String output = new String(compiler.getInputStream().readAllBytes(), UTF_8);
      if (compiler.onExit().join().exitValue() != 0) {
        throw new IllegalStateException(output);
      }
      byte[] bytes = Files.readAllBytes(library);
      Files.delete(library);
      return bytes;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
