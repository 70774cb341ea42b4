package org.ngrcfmi.fmi.internal;

import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.ngrcfmi.cosim.InvalidModelException;

/** Reads the value of a whole array, such as "1 2 3" or "[1, 2, 3]". */
public final class ArrayText {
  private static final Pattern SEPARATORS = Pattern.compile("[\\s,;\\[\\]{}]+");

  private ArrayText() {}

  /** The values for an array's elements: one for each, or one for all. */
  public static List<String> split(String array, Object value, int count) {
    List<String> values =
        SEPARATORS.splitAsStream(value.toString()).filter(text -> !text.isEmpty()).toList();
    if (values.size() != 1 && values.size() != count) {
      throw new InvalidModelException(
          "the array '%s' takes %s values, not %s".formatted(array, count, values.size()));
    }
    return values.size() == 1 ? Collections.nCopies(count, values.get(0)) : values;
  }
}
