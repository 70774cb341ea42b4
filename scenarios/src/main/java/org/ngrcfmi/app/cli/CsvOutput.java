package org.ngrcfmi.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.AtomicFile;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.NamedOutput;
import picocli.CommandLine.Option;

/** The options of a command that writes one CSV file, or else to standard output. */
final class CsvOutput {
  @Option(names = "--output-file", paramLabel = "CSV", description = "Default: standard output.")
  private @Nullable Path file;

  @Option(names = "--force", description = "Replaces an existing output file.")
  private boolean force;

  CsvOutput() {}

  CsvOutput(@Nullable Path file, boolean force) {
    this.file = file;
    this.force = force;
  }

  boolean isFile() {
    return file != null;
  }

  /** Refuses a file that may not be written, before any work is done. */
  void check(@Nullable Path... inputs) throws IOException {
    if (file == null || !Files.exists(file)) {
      return;
    }
    if (Files.isDirectory(file)) {
      throw new InvalidInputException(file + " is a folder, where a file is to be written");
    }
    for (Path input : inputs) {
      if (input != null && Files.exists(input) && Files.isSameFile(file, input)) {
        throw new InvalidInputException(file + " is an input of this run; write to another file");
      }
    }
    if (Files.isRegularFile(file) && !force) {
      throw new InvalidInputException(file + " exists; give --force to replace it");
    }
  }

  void write(PrintWriter standard, AtomicFile.Content content) throws IOException {
    if (file == null) {
      content.writeTo(streamTo(standard));
    } else if (!Files.exists(file)) {
      AtomicFile.write(file, content);
    } else if (Files.isRegularFile(file)) {
      AtomicFile.write(file.toRealPath(), content);
    } else {
      try (OutputStream deviceOrPipe = new NamedOutput(file)) {
        content.writeTo(deviceOrPipe);
      }
    }
  }

  /** An encoder hands over whole characters, so each block of bytes can be decoded by itself. */
  private static OutputStream streamTo(PrintWriter standard) {
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        standard.write(new String(bytes, offset, length, UTF_8));
        if (standard.checkError()) {
          throw new IOException("standard output is closed");
        }
      }
    };
  }
}
