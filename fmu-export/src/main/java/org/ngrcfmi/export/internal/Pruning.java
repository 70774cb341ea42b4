package org.ngrcfmi.export.internal;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;
import static org.ngrcfmi.export.internal.Amalgamation.matches;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The declarations of an {@link Amalgamation}, of which it keeps those that some code needs. It
 * knows the runtime's C, and not all of C: no macro at file scope declares anything.
 */
public final class Pruning {
  private static final Pattern COMMENT_OR_STRING = Pattern.compile("(?s)/\\*.*?\\*/|\"[^\"\\n]*\"");
  private static final Pattern GUARD = Pattern.compile("#(ifndef|define) NGRC_\\w+_H|#endif");
  private static final Pattern LONE_MACRO = Pattern.compile("(BEGIN|END)_INLINED");
  private static final Pattern USED = Pattern.compile("(?<![\\w.]|->)([A-Za-z_]\\w*)");
  private static final Pattern VARIABLE =
      Pattern.compile("\\b(?:int|double|size_t|[A-Z][a-z]\\w*) \\**([a-z]\\w*)\\s*[;=,)\\[]");
  private static final Pattern FUNCTION = Pattern.compile("^(?!typedef )[^={(#]*\\b(\\w+)\\(");
  private static final Pattern PARAMETER = Pattern.compile("(\\w+)(?:\\[\\w*])?[,)]");
  private static final Pattern SCALARS = Pattern.compile("(static const \\w+ )([^{(;]*);");

  /** {@code text} is the code with its comments, and {@code code} has blanks for those. */
  private record Declaration(String text, String code, Set<String> names) {
    static Declaration of(String text) {
      String code = blanked(text);
      return new Declaration(text, code, declared(code.strip()).collect(toSet()));
    }

    /** A variable or a member hides a function of its name. */
    Stream<String> uses() {
      Set<String> own = matches(VARIABLE, code).collect(toSet());
      return matches(USED, code).filter(name -> !own.contains(name));
    }

    boolean definesFunction() {
      return FUNCTION.matcher(code).find() && code.contains("{");
    }
  }

  private final Set<String> includes = new TreeSet<>();
  private final List<Declaration> declarations = new ArrayList<>();

  Pruning(String source) {
    String code = blanked(source);
    int start = 0;
    for (int at = 0; at < code.length(); ) {
      int end = endOfLine(code, at);
      String line = code.substring(at, end).strip();
      if (line.startsWith("#include")) {
        includes.add(line);
      } else if (!line.isEmpty() && !GUARD.matcher(line).matches()) {
        end = LONE_MACRO.matcher(line).matches() ? end : endOfDeclaration(code, at);
        add(source.substring(start, end));
      }
      boolean isComment = line.isEmpty() && source.startsWith("/*", at);
      start = isComment ? at : end;
      at = end;
    }
  }

  /** Takes the body from each function that is never called, although other code names it. */
  public Pruning emptying(Predicate<String> uncalled) {
    declarations.replaceAll(
        one -> one.definesFunction() && one.names.stream().anyMatch(uncalled) ? emptied(one) : one);
    return this;
  }

  /** Edits the declaration of a name, which must exist. */
  public Pruning editing(String name, UnaryOperator<String> edit) {
    Declaration old = declarationOf(name);
    declarations.set(declarations.indexOf(old), Declaration.of(edit.apply(old.text)));
    return this;
  }

  /** The first declaration of a name, which must exist. */
  public String textOf(String name) {
    return declarationOf(name).text;
  }

  /** All that {@code client} uses, directly or not, in its first order. It can use no heap. */
  public String neededBy(String client) {
    Set<String> needed = new HashSet<>(Declaration.of(client).uses().toList());
    Predicate<Declaration> isKept =
        one -> one.names.isEmpty() || !Collections.disjoint(one.names, needed);
    Set<Declaration> kept = new HashSet<>();
    for (int known = -1; known < kept.size(); ) {
      known = kept.size();
      for (Declaration one : declarations) {
        if (isKept.test(one) && kept.add(one)) {
          one.uses().forEach(needed::add);
        }
      }
    }
    String body =
        declarations.stream().filter(kept::contains).map(Declaration::text).collect(joining("\n"));
    return includes.stream()
            .filter(line -> !line.contains("<stdlib.h>"))
            .collect(joining("\n", "", "\n\n"))
        + body.replaceAll("(?m)^BEGIN_INLINED\\s+END_INLINED\\n", "");
  }

  private Declaration declarationOf(String name) {
    return declarations.stream().filter(one -> one.names.contains(name)).findFirst().orElseThrow();
  }

  /** Compilers warn of an unused constant, so each gets a declaration of its own. */
  private void add(String text) {
    Matcher scalars = SCALARS.matcher(blanked(text).strip());
    if (scalars.matches() && scalars.group(2).contains(",")) {
      Stream.of(scalars.group(2).split(",", -1))
          .forEach(one -> add(scalars.group(1) + one.strip() + ";\n"));
    } else {
      declarations.add(Declaration.of(text));
    }
  }

  private static Declaration emptied(Declaration function) {
    String head = function.code.substring(0, function.code.indexOf('{')).strip();
    String result =
        head.replaceFirst("(?s)\\w+\\(.*", "").replaceAll("static |inline ", "").strip();
    return Declaration.of(
        "/* This controller never calls it. */\n"
            + head
            + " {\n"
            + matches(PARAMETER, head).map("  (void)%s;\n"::formatted).collect(joining())
            + (result.equals("void") ? "" : "  return (%s){0};\n".formatted(result))
            + "}\n");
  }

  private static Stream<String> declared(String code) {
    if (code.startsWith("#")) {
      return matches(Pattern.compile("#define (\\w+)"), code);
    }
    if (FUNCTION.matcher(code).find()) {
      return matches(FUNCTION, code);
    }
    String outside = code.replaceAll("(?s)\\{.*}|\\[[^]]*]", " ").replaceFirst("(?s)=.*", ";");
    return Stream.concat(
        Amalgamation.enumerators(code),
        matches(Pattern.compile("(\\w+)\\s*;"), outside).filter(name -> !name.equals("enum")));
  }

  /** Past the line that closes every brace and condition, and that ends a statement. */
  private static int endOfDeclaration(String code, int start) {
    boolean directive = code.charAt(start) == '#';
    int depth = 0;
    int at = start;
    while (true) {
      int end = endOfLine(code, at);
      String line = code.substring(at, end).strip();
      if (directive) {
        depth += line.startsWith("#if") ? 1 : line.startsWith("#endif") ? -1 : 0;
      } else {
        depth += line.chars().map(c -> c == '{' ? 1 : c == '}' ? -1 : 0).sum();
      }
      boolean ends = directive ? !line.endsWith("\\") : line.endsWith(";") || line.endsWith("}");
      if ((depth == 0 && ends) || end == code.length()) {
        return end;
      }
      at = end;
    }
  }

  private static int endOfLine(String code, int at) {
    int newline = code.indexOf('\n', at);
    return newline < 0 ? code.length() : newline + 1;
  }

  /** A comment of several lines thus counts as one line. */
  private static String blanked(String text) {
    return COMMENT_OR_STRING.matcher(text).replaceAll(found -> " ".repeat(found.group().length()));
  }
}
