package org.ngrcfmi.app.study;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.plot.Plot;

/** A finished study, in the shape of study.json. One of an earlier release has no warnings. */
public record StudyResult(
    String name,
    String title,
    String description,
    String scenario,
    boolean quick,
    List<String> findings,
    @Nullable List<String> warnings,
    Table table,
    List<String> files,
    List<Plot> plots) {
  public StudyResult {
    findings = List.copyOf(findings);
    files = List.copyOf(files);
  }

  static StudyResult of(Study study, Report report, List<String> warnings, List<String> files) {
    return new StudyResult(
        study.name(),
        study.title(),
        study.description(),
        study.scenario().name(),
        study.quick(),
        report.findings(),
        warnings,
        report.table(),
        files,
        report.plots());
  }

  String markdown() {
    return "# "
        + Table.escape(title)
        + (quick ? " (quick)" : "")
        + (description.isEmpty() ? "" : "\n\n" + Table.escape(description))
        + "\n\n"
        + table.markdown()
        + (findings.isEmpty() ? "" : "\n")
        + findings.stream().map(f -> "- " + Table.escape(f) + "\n").collect(Collectors.joining());
  }
}
