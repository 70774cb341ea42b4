package org.ngrcfmi.fmi.internal.call;

import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ngrcfmi.fmi.ModelDescription;
import org.ngrcfmi.fmi.Variable;

/** Puts names for the value references in an FMU's messages. */
public final class References {
  private static final Pattern REFERENCE = Pattern.compile("##|#([ribs]?)(\\d{1,10})#");

  private References() {}

  /** A reference is a number between two #, in FMI 2 after its type's initial. ## is one #. */
  public static UnaryOperator<String> namesIn(ModelDescription description) {
    return message ->
        REFERENCE
            .matcher(message)
            .replaceAll(
                found ->
                    Matcher.quoteReplacement(
                        found.group(2) == null ? "#" : name(found, description)));
  }

  private static String name(MatchResult reference, ModelDescription description) {
    String initial = reference.group(1).toUpperCase(Locale.ROOT);
    long number = Long.parseLong(reference.group(2));
    return description.variables().stream()
        .filter(v -> v.valueReference() == number && v.type().storage().name().startsWith(initial))
        .findFirst()
        .map(Variable::name)
        .orElse(reference.group());
  }
}
