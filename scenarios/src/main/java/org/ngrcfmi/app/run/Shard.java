package org.ngrcfmi.app.run;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.ngrcfmi.data.InvalidInputException;

/** Share number {@code index} of {@code count}, counted from 1: every count-th piece of a job. */
public record Shard(int index, int count) {
  public static final Shard WHOLE = new Shard(1, 1);

  private static final Pattern FORM = Pattern.compile("(\\d{1,5})/(\\d{1,5})");

  public Shard {
    if (index < 1 || index > count) {
      throw new InvalidInputException(
          "a shard I/N needs I from 1 to N, not " + index + "/" + count);
    }
  }

  public static Shard parse(String text) {
    Matcher parts = FORM.matcher(text.strip());
    if (!parts.matches()) {
      throw new InvalidInputException("a shard is written I/N, such as 2/8, not '" + text + "'");
    }
    return new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
  }

  /** This shard's pieces among those numbered from 0. */
  public int[] of(int pieces) {
    return IntStream.range(0, pieces).filter(piece -> piece % count == index - 1).toArray();
  }

  /** Whether these are just its pieces, in order. */
  public boolean is(IntStream numbers, int pieces) {
    return Arrays.equals(numbers.toArray(), of(pieces));
  }
}
