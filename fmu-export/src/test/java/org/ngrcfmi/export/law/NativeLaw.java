package org.ngrcfmi.export.law;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.export.internal.CCompiler;

/** The C law alone, compiled into a program that replays samples. */
final class NativeLaw {
  private final Path folder;
  private final String program;

  NativeLaw(Path folder) throws IOException, InterruptedException {
    this.folder = folder;
    program = folder.resolve("replay_law.exe").toString();
    List<String> command = new ArrayList<>(CCompiler.host().command());
    command.addAll(List.of("-std=c99", "-O2", "-ffp-contract=off", "-o", program));
    command.addAll(List.of("src/test/c/replay_law.c", "src/main/c/fmi/bytes.c"));
    for (String part : List.of("runtime", "twin", "reference", "estimator", "law", "supervisor")) {
      try (Stream<Path> files = Files.list(Path.of("src/main/c", part))) {
        files.map(Path::toString).filter(name -> name.endsWith(".c")).forEach(command::add);
      }
    }
    command.add("-lm");
    run(command);
  }

  /** The answers, row after row. The layouts are those of {@code replay_law.c}. */
  double[] replay(byte[] resource, Series samples) throws IOException, InterruptedException {
    double[] flat = samples.flat();
    var bytes = ByteBuffer.allocate(Double.BYTES * flat.length).order(ByteOrder.nativeOrder());
    bytes.asDoubleBuffer().put(flat);
    Path tables = Files.write(folder.resolve("law"), resource);
    Path in = Files.write(folder.resolve("samples"), bytes.array());
    Path out = folder.resolve("answers");
    run(List.of(program, tables.toString(), in.toString(), out.toString()));
    var read =
        ByteBuffer.wrap(Files.readAllBytes(out)).order(ByteOrder.nativeOrder()).asDoubleBuffer();
    double[] answers = new double[read.remaining()];
    read.get(answers);
    return answers;
  }

  private static void run(List<String> command) throws IOException, InterruptedException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException("exit status " + process.exitValue() + ": " + output);
    }
  }
}
