package org.ngrcfmi.regime;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.ngrcfmi.data.Names;

/** The kinds of long-term motion. */
public enum Regime {
  FIXED_POINT,
  PERIODIC,
  /** Bounded and without a period; quasi-periodic motion counts too. */
  CHAOTIC,
  /** A twin left all plausible bounds, or a plant failed. */
  DIVERGED;

  /** The name in files and messages, such as {@code fixed-point}. */
  @JsonValue
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  @JsonCreator
  public static Regime of(String label) {
    List<String> labels = Arrays.stream(values()).map(Regime::label).toList();
    return values()[Names.indexOf("regime", label, labels)];
  }
}
