package org.ngrcfmi.twin;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.VersionedJson;

/**
 * The contents of a twin.json of any kind.
 *
 * @param regimes a twin of the regimes over a parameter, or null
 * @param measured a twin from recordings of a driven plant, or null
 * @param explored the twin of a set-point run, or null
 */
public record StoredTwin(
    @Nullable Twin regimes, @Nullable MeasuredTwin measured, @Nullable DrivenTwin explored) {
  public static StoredTwin read(Path file) throws IOException {
    String format = VersionedJson.formatOf(file);
    if (format.equals(MeasuredTwin.FORMAT.format())) {
      return of(MeasuredTwin.FORMAT.read(file));
    }
    if (format.equals(DrivenTwin.FORMAT.format())) {
      return new StoredTwin(null, null, DrivenTwin.read(file));
    }
    return of(Twin.read(file));
  }

  public static StoredTwin of(Twin twin) {
    return new StoredTwin(twin, twin.measured().orElse(null), null);
  }

  public static StoredTwin of(MeasuredTwin twin) {
    return new StoredTwin(null, twin, null);
  }

  /** Replaces {@code file} atomically. */
  public void write(Path file) throws IOException {
    if (regimes != null) {
      regimes.write(file);
    } else if (measured != null) {
      measured.write(file);
    } else {
      requireNonNull(explored).write(file);
    }
  }
}
