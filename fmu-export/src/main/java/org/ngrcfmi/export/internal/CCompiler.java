package org.ngrcfmi.export.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** A C compiler that takes GCC's options, and the platform it builds for. */
public record CCompiler(List<String> command, Platform platform) {

  private static final Map<Platform, String> ZIG_TARGETS =
      Map.of(
          Platform.LINUX64,
          "x86_64-linux-gnu.2.17",
          Platform.LINUX_ARM,
          "aarch64-linux-gnu.2.17",
          Platform.WIN64,
          "x86_64-windows-gnu",
          Platform.DARWIN64,
          "x86_64-macos.11.0",
          Platform.DARWIN_ARM,
          "aarch64-macos.11.0");

  /** The compiler that {@code CC} names, or else the system's own. */
  public static CCompiler host() {
    Platform platform = Platform.current();
    String named = System.getenv().getOrDefault("CC", "").strip();
    String command = !named.isEmpty() ? named : platform.isWindows() ? "gcc" : "cc";
    return new CCompiler(List.of(command.split("\\s+")), platform);
  }

  /**
   * Compilers for other platforms than this: MinGW-w64 for Windows, and zig for all that are left.
   */
  static List<CCompiler> cross() {
    Map<Platform, CCompiler> found = new EnumMap<>(Platform.class);
    if (new CCompiler(List.of("zig", "cc"), Platform.current()).isInstalled()) {
      ZIG_TARGETS.forEach(
          (platform, target) ->
              found.put(
                  platform, new CCompiler(List.of("zig", "cc", "-target", target), platform)));
    }
    var mingw = new CCompiler(List.of("x86_64-w64-mingw32-gcc"), Platform.WIN64);
    if (mingw.isInstalled()) {
      found.put(Platform.WIN64, mingw);
    }
    found.remove(Platform.current());
    return List.copyOf(found.values());
  }

  /** zig takes few of the options of other linkers. */
  List<String> linkFlags() {
    return command.get(0).equals("zig") ? platform.zigLinkFlags() : platform.linkFlags();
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
    all.addAll(linkFlags());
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
