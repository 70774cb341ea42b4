package org.ngrcfmi.fmi.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.data.NamedOutput;

/**
 * The files of a zip archive or of a folder that stands for one. Opening checks every name and the
 * limits, before anything is written.
 */
public final class Archive implements AutoCloseable {
  public static final int MAX_ENTRIES = 50_000;
  public static final long MAX_BYTES = 2L << 30;

  private interface Source {
    InputStream open() throws IOException;
  }

  /** {@code crc} is negative where it is not known. */
  private record Entry(long size, long crc, Source source) {}

  private final String label;
  private final TreeMap<String, Entry> entries = new TreeMap<>();
  private @Nullable ZipFile zip;
  private long bytes;

  private Archive(String label) {
    this.label = label;
  }

  /** {@code label} names the archive in messages. */
  public static Archive open(Path path, String label) {
    if (!Files.exists(path)) {
      throw new InvalidModelException(path + " does not exist");
    }
    Archive archive = new Archive(label);
    try {
      if (Files.isDirectory(path)) {
        archive.listFolder(path.toRealPath());
      } else {
        archive.listZip(path.toFile());
      }
      return archive;
    } catch (IOException e) {
      archive.close();
      String problem = e instanceof ZipException ? " is not a zip archive" : " cannot be read";
      throw new InvalidModelException(label + problem + " (" + e.getMessage() + ")", e);
    } catch (RuntimeException e) {
      archive.close();
      throw e;
    }
  }

  /** The names of the files, with forward slashes. */
  public NavigableSet<String> names() {
    return Collections.unmodifiableNavigableSet(entries.navigableKeySet());
  }

  /** The content of one of {@link #names}, refused if it has more than {@code limit} bytes. */
  public byte[] read(String name, int limit) {
    Entry entry = Objects.requireNonNull(entries.get(name));
    if (entry.size() > limit) {
      throw new InvalidModelException(
          name + " in " + label + " is larger than the limit of " + (limit >> 20) + " MiB");
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream((int) entry.size());
    try {
      copy(name, entry, out);
    } catch (IOException e) {
      throw unreadable(name, e);
    }
    return out.toByteArray();
  }

  /** Writes every file below {@code folder}. */
  public void unpack(Path folder) {
    entries.forEach(
        (name, entry) -> {
          try {
            Path target = folder.resolve(name);
            Files.createDirectories(target.getParent());
            try (OutputStream out = new NamedOutput(target)) {
              copy(name, entry, out);
            }
            // Some FMUs start programs that they carry, and zip tools drop the permission.
            target.toFile().setExecutable(true);
          } catch (IOException | InvalidPathException e) {
            throw unreadable(name, e);
          }
        });
  }

  @Override
  public void close() {
    try {
      if (zip != null) {
        zip.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void listZip(File file) throws IOException {
    ZipFile opened = openZip(file);
    zip = opened;
    requireCount(opened.size());
    for (ZipEntry entry : Collections.list(opened.entries())) {
      String name = entry.getName().replace('\\', '/');
      String inside = inside(name);
      if (!name.endsWith("/") && !inside.isEmpty()) {
        add(inside, new Entry(entry.getSize(), entry.getCrc(), () -> opened.getInputStream(entry)));
      }
    }
  }

  private static ZipFile openZip(File file) throws IOException {
    try {
      return new ZipFile(file);
    } catch (ZipException notUtf8) {
      return new ZipFile(file, ISO_8859_1);
    }
  }

  private void listFolder(Path folder) throws IOException {
    List<Path> paths;
    try (Stream<Path> walk = Files.walk(folder)) {
      paths = walk.limit(MAX_ENTRIES + 2L).toList();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    requireCount(paths.size() - 1);
    for (Path path : paths) {
      String name = folder.relativize(path).toString().replace(File.separatorChar, '/');
      if (Files.isRegularFile(path)) {
        if (!Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS)
            && !path.toRealPath().startsWith(folder)) {
          throw leaves(name);
        }
        add(name, new Entry(Files.size(path), -1, () -> Files.newInputStream(path)));
      }
    }
  }

  /** The name without empty and dot segments. */
  private String inside(String name) {
    if (name.startsWith("/") || name.matches("(?s)[A-Za-z]:.*")) {
      throw leaves(name);
    }
    List<String> kept = new ArrayList<>();
    for (String segment : name.split("/", -1)) {
      if (segment.equals("..")) {
        if (kept.isEmpty()) {
          throw leaves(name);
        }
        kept.remove(kept.size() - 1);
      } else if (!segment.isEmpty() && !segment.equals(".")) {
        kept.add(segment);
      }
    }
    if (!kept.isEmpty() && kept.get(0).matches("(?s)[A-Za-z]:.*")) {
      throw leaves(name);
    }
    return String.join("/", kept);
  }

  private void add(String name, Entry entry) {
    if (entry.size() < 0 || entry.size() > MAX_BYTES - bytes) {
      throw new InvalidModelException(
          label + " unpacks to more than the limit of " + (MAX_BYTES >> 30) + " GiB");
    }
    bytes += entry.size();
    entries.put(name, entry);
  }

  private void requireCount(int count) {
    if (count > MAX_ENTRIES) {
      throw new InvalidModelException(
          label + " has more than the limit of " + MAX_ENTRIES + " entries");
    }
  }

  /** The limits rest on declared sizes, so a file must not outgrow its own. */
  private static void copy(String name, Entry entry, OutputStream out) throws IOException {
    CRC32 crc = new CRC32();
    byte[] buffer = new byte[1 << 16];
    long left = entry.size();
    try (InputStream in = entry.source().open()) {
      for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
        left -= read;
        if (left < 0) {
          throw new ZipException("it is larger than the archive declares");
        }
        crc.update(buffer, 0, read);
        out.write(buffer, 0, read);
      }
    }
    if (entry.crc() >= 0 && entry.crc() != crc.getValue()) {
      throw new ZipException("the checksum of " + name + " is wrong");
    }
  }

  private InvalidModelException leaves(String name) {
    return new InvalidModelException(label + " has an entry that leaves its folder: " + name);
  }

  private InvalidModelException unreadable(String name, Exception cause) {
    return new InvalidModelException(
        "cannot unpack " + name + " from " + label + ": " + cause.getMessage(), cause);
  }
}
