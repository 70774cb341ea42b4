package org.ngrcfmi.data;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Looks up names that users type, and suggests the nearest when one is wrong. */
public final class Names {
  private Names() {}

  /** The position of {@code name}; {@code kind} says what it is, such as "signal". */
  public static int indexOf(String kind, String name, List<String> valid) {
    int index = valid.indexOf(name);
    if (index < 0) {
      throw new InvalidInputException(unknown(kind, name, valid));
    }
    return index;
  }

  /** A message that {@code name} is not among {@code valid}, with the nearest one that is. */
  public static String unknown(String kind, String name, Collection<String> valid) {
    return "unknown "
        + kind
        + " '"
        + name
        + "'"
        + suggestion(name, valid).orElse("; there are none");
  }

  /** The end of a message that offers the nearest valid name, if there is any. */
  public static Optional<String> suggestion(String name, Collection<String> valid) {
    String typed = name.toLowerCase(Locale.ROOT);
    LevenshteinDistance distance = LevenshteinDistance.getDefaultInstance();
    return valid.stream()
        .min(
            Comparator.<String>comparingInt(v -> distance.apply(typed, v.toLowerCase(Locale.ROOT)))
                // Of equally near names, the longest shares the most with what was typed.
                .thenComparingInt(v -> -v.length()))
        .map(nearest -> "; did you mean '" + nearest + "'?");
  }
}
