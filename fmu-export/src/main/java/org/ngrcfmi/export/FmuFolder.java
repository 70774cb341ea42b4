package org.ngrcfmi.export;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.ngrcfmi.export.internal.Archive;
import org.ngrcfmi.export.internal.CCompiler;
import org.ngrcfmi.export.internal.Platform;

/** An unpacked FMU. */
public record FmuFolder(Path folder) {
  /** This machine's folder under {@code binaries}, such as linux64. */
  public static String platform() {
    return Platform.current().fmiName();
  }

  /** Whether the compiler that {@code CC} names, or else the system's own, is installed. */
  public static boolean canCompile() {
    return CCompiler.host().isInstalled();
  }

  /**
   * Compiles the FMU's one source file into the binary of that name for this machine.
   *
   * @param options as GCC takes them
   * @return the binary
   * @throws IOException with the compiler's messages, if it fails
   */
  public Path compile(List<String> options) throws IOException {
    Archive files = Archive.ofFolder(folder);
    String source = files.below("sources/").names().get(0);
    String binary = Platform.current().binary(source.replaceFirst("\\.c$", ""));
    List<String> arguments = Stream.concat(options.stream(), Stream.of(source)).toList();
    files
        .put(binary, CCompiler.host().sharedLibrary(folder.resolve("sources"), arguments))
        .writeFolder(folder);
    Files.delete(
        folder
            .resolve("sources")
            .resolve(Path.of(Platform.current().binary("model")).getFileName()));
    return folder.resolve(binary);
  }

  /** Writes the FMU's archive. The same files always give the same bytes. */
  public void zip(Path file) throws IOException {
    Archive.ofFolder(folder).writeZip(file);
  }
}
