package org.ngrcfmi.data;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Internal: a file's stream whose failures name the file, which those of a full disk do not. */
public final class NamedOutput extends OutputStream {
  private final Path name;
  private final OutputStream out;

  public NamedOutput(Path file) throws IOException {
    this(file, file);
  }

  /** {@code name} is what the user knows the file as. */
  NamedOutput(Path file, Path name) throws IOException {
    this.name = name;
    try {
      out = Files.newOutputStream(file);
    } catch (IOException e) {
      throw failure(name, e);
    }
  }

  static IOException failure(Path name, IOException cause) {
    String reason = cause instanceof FileSystemException on ? on.getReason() : cause.getMessage();
    if (cause instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (cause instanceof NoSuchFileException) {
      reason = "no such file or folder";
    }
    return new IOException("cannot write " + name + ": " + reason, cause);
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      throw failure(name, e);
    }
  }

  @Override
  public void close() throws IOException {
    try {
      out.close();
    } catch (IOException e) {
      throw failure(name, e);
    }
  }
}
