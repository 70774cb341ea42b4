package org.ngrcfmi.track;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Requirement;

/**
 * A requirement beside its worst figure. Set points that the plant was shown not to reach are left
 * out.
 *
 * @param worst in the limit's unit; null if a step never settled, or the plant failed
 */
public record Attainment(
    Requirement.Kind kind,
    String variable,
    double limit,
    Basis basis,
    @Nullable Double worst,
    boolean met) {
  /** Where a limit comes from. All but the first are tolerances that nobody stated. */
  public enum Basis {
    STATED("stated"),
    RANGE("1% of the range"),
    NOISE("what the noise leaves possible"),
    LOADS("what moving loads leave possible");

    private final String label;

    Basis(String label) {
      this.label = label;
    }

    @JsonValue
    public String label() {
      return label;
    }
  }

  /** Each requirement of several lists once, with the worst of its figures. */
  public static List<Attainment> worstOf(Stream<Attainment> all) {
    Map<List<?>, Attainment> worst = new LinkedHashMap<>();
    all.forEach(
        one ->
            worst.merge(
                List.of(one.kind, one.variable, one.basis),
                one,
                (a, b) ->
                    new Attainment(
                        a.kind,
                        a.variable,
                        a.limit,
                        a.basis,
                        a.worst == null || b.worst == null ? null : Math.max(a.worst, b.worst),
                        a.met && b.met)));
    return List.copyOf(worst.values());
  }
}
