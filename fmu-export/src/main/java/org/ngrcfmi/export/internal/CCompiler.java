package org.ngrcfmi.export.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A C compiler that takes GCC's options, and the platform it builds for. */
public record CCompiler(List<String> command, Platform platform) {

  /** The compiler that {@code CC} names, or else the system's own. */
  public static CCompiler host() {
    Platform platform = Platform.current();
    String named = System.getenv().getOrDefault("CC", "").strip();
    String command = !named.isEmpty() ? named : platform.isWindows() ? "gcc" : "cc";
    return new CCompiler(List.of(command.split("\\s+")), platform);
  }

  /** MinGW-w64, if it is installed on a system other than Windows. */
  static Optional<CCompiler> windowsCross() {
    return Optional.of(new CCompiler(List.of("x86_64-w64-mingw32-gcc"), Platform.WIN64))
        .filter(compiler -> !Platform.current().isWindows() && compiler.isInstalled());
  }

  public boolean isInstalled() {
    try {
      run(Path.of("."), List.of("--version"));
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  /**
   * Compiles a shared library.
   *
   * @param arguments options and source files, relative to {@code folder}
   * @throws IOException with the compiler's messages, if it fails
   */
  public byte[] sharedLibrary(Path folder, List<String> arguments) throws IOException {
    String library = platform.library("model");
    List<String> all = new ArrayList<>(arguments);
    all.addAll(platform.linkFlags());
    all.addAll(List.of("-o", library, "-lm"));
    run(folder, all);
    return Files.readAllBytes(folder.resolve(library));
  }

  private void run(Path folder, List<String> arguments) throws IOException {
    List<String> all = new ArrayList<>(command);
    all.addAll(arguments);
    Process process =
        new ProcessBuilder(all).directory(folder.toFile()).redirectErrorStream(true).start();
    try {
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      if (process.waitFor() != 0) {
        throw new IOException(String.join(" ", all) + " failed:\n" + output);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while compiling");
    } finally {
      process.destroy();
    }
  }
}
