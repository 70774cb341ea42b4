package org.ngrcfmi.export.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Joins C sources into one file in which all that their headers declare is private. Any number of
 * such files can then be linked into one program. It relies on the sources' layout: whatever is at
 * file scope starts in the first column.
 */
public final class Amalgamation {
  private static final Pattern LOCAL_INCLUDE = Pattern.compile("#include \"(.+)\"");
  private static final Pattern PROTOTYPE =
      Pattern.compile("(?!typedef |static |enum )[A-Za-z][\\w *]*\\(.*");
  private static final Pattern ENUMERATORS = Pattern.compile("\\benum \\{([^}]*)}");
  private static final Pattern CONSTANTS = Pattern.compile("(?m)^static const ([^;{]*);");
  private static final Pattern DECLARED =
      Pattern.compile(
          "(?m)^(?:[}] |typedef [^\\n]*[}] |[A-Za-z][\\w *]*[ *])"
              + "(?!struct |enum )(\\w+)(?:[;(\\[]| [={])");

  private final Archive sources;
  private final Set<String> seen = new HashSet<>();

  private final StringBuilder body = new StringBuilder();

  /** Joins every {@code .c} file that is {@code wanted}, with the headers that it includes. */
  public Amalgamation(Archive sources, Predicate<String> wanted) {
    this.sources = sources;
    sources.names().stream().filter(name -> name.endsWith(".c")).filter(wanted).forEach(this::add);
  }

  /** As a compilation unit that shows nothing but the FMI functions. */
  String unit() {
    String aliases =
        matches(Pattern.compile("\\bFMI\\((fmi2\\w+)\\)"), body)
            .map(name -> "FMI_ALIAS(" + name + ")\n")
            .collect(Collectors.joining());
    return body + "\n#ifdef FMI_ALIAS\n" + aliases + "#endif\n";
  }

  /** As a header that ends with {@code tail}, and leaves only names that start with the prefix. */
  public String header(String prefix, String tail) {
    String code = body.toString().replaceAll("(?s)/\\*.*?\\*/", "");
    Set<String> names = new TreeSet<>(matches(DECLARED, code).toList());
    enumerators(code).forEach(names::add);
    matches(CONSTANTS, code)
        .flatMap(list -> matches(Pattern.compile("(\\w+) ="), list))
        .forEach(names::add);
    var text = new StringBuilder("#ifndef %1$sH\n#define %1$sH\n".formatted(prefix));
    matches(Pattern.compile("(?m)^(#include <.*)"), code)
        .distinct()
        .forEach(line -> text.append(line).append('\n'));
    names.forEach(name -> text.append("#define %s %s%1$s\n".formatted(name, prefix)));
    text.append(body).append('\n').append(tail).append('\n');
    Stream.concat(names.stream(), matches(Pattern.compile("(?m)^#define (\\w+)"), code))
        .forEach(name -> text.append("#undef ").append(name).append('\n'));
    return text.append("#endif\n").toString();
  }

  Pruning pruning() {
    return new Pruning(body.toString());
  }

  private void add(String file) {
    if (!seen.add(file)) {
      return;
    }
    body.append("\n/* ---- ").append(file).append(" ---- */\n");
    for (String line : new String(sources.get(file), UTF_8).lines().toList()) {
      Matcher local = LOCAL_INCLUDE.matcher(line);
      if (local.matches()) {
        add(URI.create(file).resolve(local.group(1)).toString());
      } else {
        boolean hidden = file.endsWith(".h") && PROTOTYPE.matcher(line).matches();
        body.append(hidden ? "static inline " : "").append(line).append('\n');
      }
    }
  }

  static Stream<String> enumerators(String code) {
    return matches(ENUMERATORS, code)
        .flatMap(list -> matches(Pattern.compile("(?:^|,)\\s*(\\w+)"), list));
  }

  static Stream<String> matches(Pattern pattern, CharSequence text) {
    return pattern.matcher(text).results().map(match -> match.group(1));
  }
}
