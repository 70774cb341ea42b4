package org.ngrcfmi.data;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A column in which a historian says whether each value can be trusted. */
final class Quality {
  private static final String WORD =
      "(?:(?:opc|data)[ _]?)?(?:qual(?:ity|ität)?(?:[ _]?(?:code|flag|detail))?|q|qc|status(?:[ _]?code)?|valid(?:ity)?|(?:is)?good|questionable|flags?)";
  private static final Pattern NAME = Pattern.compile("(?i)" + WORD + "(?:[._ ]?\\d+)?");
  private static final Pattern OF_A_COLUMN =
      Pattern.compile("(?i)(.+?)[ _.:/]+" + WORD + "|" + WORD + "[ _.:/]+(.+)");
  private static final Pattern GOOD =
      Pattern.compile("(?is)(?:opc_?quality_)?good.*|g|ok|valid|normal|gut");
  private static final Pattern BAD =
      Pattern.compile("(?is)(?:opc_?quality_)?(?:bad|uncertain|questionable|doubtful|invalid).*");

  /** A column with more different entries than this is a measurement. */
  private static final int MAX_CODES = 32;

  /** OPC DA sets both of these bits for a good value, and OPC UA clears both of its own. */
  private static final long DA_GOOD = 0xC0;

  private static final long UA_SEVERITY = 0xC000_0000L;

  /** A shorter code with those bits, such as -1, is a maker's own. */
  private static final int UA_DIGITS = 8;

  private final int column;
  private final Set<String> bad;

  private Quality(int column, Map<String, Integer> counts) {
    this.column = column;
    Predicate<String> good = good(counts);
    bad = counts.keySet().stream().filter(good.negate()).collect(Collectors.toSet());
  }

  /** The columns that, by their names or their words, rate the values of a log of tags. */
  static List<Quality> ofRows(CsvTable table) {
    return IntStream.range(0, table.names().size())
        .boxed()
        .flatMap(
            column ->
                counts(table, column)
                    .filter(
                        counts ->
                            NAME.matcher(table.names().get(column)).matches() || hasWords(counts))
                    .map(counts -> new Quality(column, counts))
                    .stream())
        .toList();
  }

  /**
   * A table with a column for each signal, in which a value of bad quality gives way to a word that
   * says so. The columns of quality lose their names, unless they are {@code wanted}.
   */
  static CsvTable applied(CsvTable table, Collection<String> wanted) {
    List<String> names = table.names();
    List<String> left = new ArrayList<>(names);
    Map<Integer, Quality> rating = new HashMap<>();
    long unattached = names.stream().filter(name -> NAME.matcher(name).matches()).count();
    for (int column = 1; column < names.size(); column++) {
      String name = names.get(column);
      OptionalInt owner = owner(names, name);
      if ((owner.isEmpty() && !NAME.matcher(name).matches())
          || wanted.stream().anyMatch(name::equalsIgnoreCase)) {
        continue;
      }
      // A pump's status, a product's quality or a flow Q may be a signal, so the entries must tell.
      boolean declared = owner.isPresent() && name.matches("(?is).*qual.*");
      Optional<Map<String, Integer>> counts =
          counts(table, column)
              .filter(
                  c ->
                      hasWords(c)
                          || (hasOpcCodes(c) && !name.equalsIgnoreCase("q"))
                          || (declared && isCodes(c)));
      if (counts.isPresent()) {
        var quality = new Quality(column, counts.get());
        IntStream rated =
            owner.isPresent()
                ? owner.stream()
                : unattached > 1 ? IntStream.of(column - 1) : signals(table);
        rated.forEach(signal -> rating.put(signal, quality));
        left.set(column, "");
      }
    }
    if (rating.isEmpty()) {
      return table;
    }
    return table.with(
        new CsvHeader(left, table.header().units(), 0),
        Cells.of(
            table.rows(),
            (row, column) ->
                rating.containsKey(column)
                    ? rating.get(column).rated(table, row, table.text(row, column))
                    : table.text(row, column),
            table::line));
  }

  int column() {
    return column;
  }

  /** The value's text, or in its place the bad quality that this row has. */
  String rated(CsvTable table, int row, String value) {
    String quality = table.word(row, column);
    return bad.contains(quality) ? "quality " + quality : value;
  }

  private static IntStream signals(CsvTable table) {
    int time = table.findTimeColumn().orElse(-1);
    return IntStream.range(0, table.names().size())
        .filter(column -> column != time && !TimeNames.isDate(table.names().get(column)));
  }

  /** The column "y" or "y.Value" of a name such as "y.Quality". */
  private static OptionalInt owner(List<String> names, String name) {
    Matcher parts = OF_A_COLUMN.matcher(name);
    if (!parts.matches()) {
      return OptionalInt.empty();
    }
    String stem = parts.group(1) != null ? parts.group(1) : parts.group(2);
    Pattern own = Pattern.compile("(?i)" + Pattern.quote(stem) + "(?:[ _.:/]+(?:value|pv))?");
    return IntStream.range(0, names.size())
        .filter(column -> own.matcher(names.get(column)).matches())
        .findFirst();
  }

  private static Optional<Map<String, Integer>> counts(CsvTable table, int column) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    for (int row = 0; row < table.rows() && counts.size() <= MAX_CODES; row++) {
      counts.merge(table.word(row, column), 1, Integer::sum);
    }
    return counts.size() > MAX_CODES ? Optional.empty() : Optional.of(counts);
  }

  private static boolean hasWords(Map<String, Integer> counts) {
    return counts.keySet().stream().noneMatch(NumberStyle::isNumber)
        && counts.keySet().stream()
            .anyMatch(word -> word.matches("(?is)good\\b.*") || BAD.matcher(word).matches());
  }

  private static boolean isCodes(Map<String, Integer> counts) {
    return counts.keySet().stream().allMatch(cell -> cell.isEmpty() || code(cell) >= 0);
  }

  private static boolean hasOpcCodes(Map<String, Integer> counts) {
    return isCodes(counts) && (isDa(counts) || isUa(counts));
  }

  private static boolean isDa(Map<String, Integer> counts) {
    return counts.keySet().stream().anyMatch(cell -> (code(cell) & 0xFF) == DA_GOOD);
  }

  private static boolean isUa(Map<String, Integer> counts) {
    return counts.keySet().stream().anyMatch(cell -> isUaFault(cell) && cell.length() > UA_DIGITS);
  }

  private static boolean isUaFault(String cell) {
    return (code(cell) & UA_SEVERITY) != 0;
  }

  /** Makers disagree on their own codes, such as 0, 1 or 100, so there the commonest is good. */
  private static Predicate<String> good(Map<String, Integer> counts) {
    Predicate<String> good =
        cell -> GOOD.matcher(Normalizer.normalize(cell, Normalizer.Form.NFKC)).matches();
    if (hasOpcCodes(counts)) {
      good = isDa(counts) ? cell -> (code(cell) & DA_GOOD) == DA_GOOD : cell -> !isUaFault(cell);
    } else if (counts.keySet().stream().noneMatch(good)) {
      String commonest = Collections.max(counts.keySet(), Comparator.comparing(counts::get));
      good = cell -> cell.equals(commonest) && !BAD.matcher(cell).matches();
    }
    return good.or(String::isEmpty);
  }

  /** A whole number of 32 bits, in decimal or as 0x, or else -1. */
  private static long code(String cell) {
    if (cell.matches("(?i)0x\\p{XDigit}{1,8}")) {
      return Long.parseLong(cell.substring(2), 16);
    }
    return cell.matches("-?\\d{1,10}([.,]0+)?")
        ? Long.parseLong(cell.replaceFirst("[.,].*", "")) & 0xFFFF_FFFFL
        : -1;
  }
}
