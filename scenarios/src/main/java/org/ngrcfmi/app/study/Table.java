package org.ngrcfmi.app.study;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A table for people to read. */
public record Table(List<String> header, List<List<String>> rows) {
  /** As Markdown whose columns line up in a terminal. */
  String markdown() {
    List<List<String>> lines = new ArrayList<>(List.of(header));
    lines.addAll(rows);
    lines.replaceAll(line -> line.stream().map(Table::escape).toList());
    int[] widths =
        IntStream.range(0, header.size())
            .map(c -> lines.stream().mapToInt(line -> line.get(c).length()).reduce(3, Math::max))
            .toArray();
    lines.add(1, IntStream.of(widths).mapToObj("-"::repeat).toList());
    return lines.stream().map(line -> padded(line, widths)).collect(Collectors.joining());
  }

  /** Text on one line, in which Markdown finds no table, link or tag. */
  static String escape(String text) {
    return text.replaceAll("[\\\\|<\\[`*]", "\\\\$0").replaceAll("\\p{Cc}", " ");
  }

  private static String padded(List<String> line, int[] widths) {
    return IntStream.range(0, widths.length)
        .mapToObj(c -> line.get(c) + " ".repeat(widths[c] - line.get(c).length()))
        .collect(Collectors.joining(" | ", "| ", " |\n"));
  }
}
