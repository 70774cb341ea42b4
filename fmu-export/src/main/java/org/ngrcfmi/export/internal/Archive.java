package org.ngrcfmi.export.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.ngrcfmi.data.AtomicFile;

/** Named files in memory. The same files always pack into the same zip, byte for byte. */
public final class Archive {
  private static final LocalDateTime ENTRY_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);

  private final SortedMap<String, byte[]> files = new TreeMap<>();

  /** Reads a zip that this project packed. */
  public static Archive unpack(InputStream stream) throws IOException {
    Archive archive = new Archive();
    try (ZipInputStream zip = new ZipInputStream(stream)) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        archive.put(entry.getName(), zip.readAllBytes());
      }
    }
    return archive;
  }

  /** Every file below {@code folder}. */
  public static Archive ofFolder(Path folder) throws IOException {
    Archive archive = new Archive();
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path file : paths.filter(Files::isRegularFile).toList()) {
        archive.put(
            folder.relativize(file).toString().replace('\\', '/'), Files.readAllBytes(file));
      }
    }
    return archive;
  }

  public Archive put(String name, byte[] content) {
    files.put(name, content);
    return this;
  }

  public Archive put(String name, String text) {
    return put(name, text.getBytes(UTF_8));
  }

  public Archive putAll(String prefix, Archive other) {
    other.files.forEach((name, content) -> put(prefix + name, content));
    return this;
  }

  public byte[] get(String name) {
    byte[] content = files.get(name);
    if (content == null) {
      throw new NoSuchElementException(name);
    }
    return content;
  }

  public List<String> names() {
    return List.copyOf(files.keySet());
  }

  /** The files whose names start with {@code prefix}, without it. */
  public Archive below(String prefix) {
    Archive part = new Archive();
    names().stream()
        .filter(name -> name.startsWith(prefix))
        .forEach(name -> part.put(name.substring(prefix.length()), get(name)));
    return part;
  }

  /** An identifier that changes whenever a name or a byte does. */
  public UUID fingerprint() {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    files.forEach(
        (name, content) -> {
          all.writeBytes((name + '\0' + content.length + '\0').getBytes(UTF_8));
          all.writeBytes(content);
        });
    return UUID.nameUUIDFromBytes(all.toByteArray());
  }

  public void writeFolder(Path folder) throws IOException {
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      AtomicFile.write(folder.resolve(file.getKey()), out -> out.write(file.getValue()));
    }
  }

  /** Replaces {@code target} atomically. */
  public void writeZip(Path target) throws IOException {
    AtomicFile.write(
        target,
        out -> {
          try (ZipOutputStream zip = new ZipOutputStream(out)) {
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
              ZipEntry entry = new ZipEntry(file.getKey());
              entry.setTimeLocal(ENTRY_TIME);
              zip.putNextEntry(entry);
              zip.write(file.getValue());
            }
          }
        });
  }
}
