package org.ngrcfmi.app.study;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.ngrcfmi.app.transition.trial.TrialResult.Verdict;
import org.ngrcfmi.data.CsvWriter;
import org.ngrcfmi.data.Numbers;

/** A sweep's results as a table to read, and as CSV by cell and by trial. */
record SweepTables(SweepDesign design, List<Tally> tallies) {
  private static final List<Verdict> OUTCOMES = List.of(Verdict.values());

  Table table() {
    List<String> header = new ArrayList<>(design.factors().stream().map(Factor::label).toList());
    header.addAll(
        List.of(
            "Trials", "Fast", "Slow", "Missed", "Failed", "Fast, 95% interval", "Objective met"));
    design.measures().forEach(measure -> header.add(measure.label()));
    design.products().forEach(product -> header.add(product.label()));
    return new Table(header, tallies.stream().map(this::row).toList());
  }

  private List<String> row(Tally tally) {
    List<String> row = new ArrayList<>();
    tally.cell().levels().forEach(level -> row.add(level.text()));
    row.add(Integer.toString(tally.trials().size()));
    OUTCOMES.forEach(outcome -> row.add(Integer.toString(tally.count(outcome))));
    Estimate fast = Estimate.share(tally.count(Verdict.FAST), tally.trials().size());
    row.add(tally.trials().isEmpty() ? "–" : percent(fast.low()) + " to " + percent(fast.high()));
    row.add(Integer.toString(tally.count(Batch.Trial::met)));
    for (int measure = 0; measure < design.measures().size(); measure++) {
      row.add(rounded(Estimate.median(tally.values(measure)).value()));
    }
    design.products().forEach(product -> row.add(rounded(product.of().apply(tally).value())));
    return row;
  }

  void writeCells(OutputStream out) throws IOException {
    List<String> header = factorKeys();
    header.add("trials");
    OUTCOMES.forEach(outcome -> header.add(outcome.label()));
    header.add("met");
    Quantity.SHARES.forEach(share -> header.addAll(columns(share.key(), "", "-low", "-high")));
    for (Measure measure : design.measures()) {
      header.addAll(columns(measure.key(), "", "-low", "-high", "-mean", "-deviation"));
    }
    design.products().forEach(product -> header.add(product.key()));
    header.add("note");
    var csv = new CsvWriter(out, header);
    for (Tally tally : tallies) {
      writeCell(csv, tally);
    }
    csv.flush();
  }

  private void writeCell(CsvWriter csv, Tally tally) throws IOException {
    writeLevels(csv, tally.cell()).integer(tally.trials().size());
    for (Verdict outcome : OUTCOMES) {
      csv.integer(tally.count(outcome));
    }
    csv.integer(tally.count(Batch.Trial::met));
    for (Quantity share : Quantity.SHARES) {
      Estimate estimate = share.of().apply(tally);
      write(csv, estimate.value(), estimate.low(), estimate.high());
    }
    for (int i = 0; i < design.measures().size(); i++) {
      Estimate median = Estimate.median(tally.values(i));
      write(csv, median.value(), median.low(), median.high(), tally.mean(i), tally.deviation(i));
    }
    for (Quantity product : design.products()) {
      write(csv, product.of().apply(tally).value());
    }
    csv.text(tally.refusal()).endRow();
  }

  void writeTrials(OutputStream out) throws IOException {
    List<String> header = factorKeys();
    header.addAll(List.of("trial", "outcome", "met"));
    design.measures().forEach(measure -> header.add(measure.key()));
    var csv = new CsvWriter(out, header);
    for (Tally tally : tallies) {
      for (Batch.Trial trial : tally.trials()) {
        writeLevels(csv, tally.cell()).integer(trial.number());
        csv.text(trial.outcome().label()).text(Boolean.toString(trial.met()));
        write(csv, trial.measures().stream().mapToDouble(Double::doubleValue).toArray());
        csv.endRow();
      }
    }
    csv.flush();
  }

  private List<String> factorKeys() {
    return new ArrayList<>(design.factors().stream().map(Factor::key).toList());
  }

  private static List<String> columns(String key, String... endings) {
    return List.of(endings).stream().map(key::concat).toList();
  }

  private static CsvWriter writeLevels(CsvWriter csv, Cell cell) throws IOException {
    for (Factor.Level level : cell.levels()) {
      Double number = level.number();
      if (number == null) {
        csv.text(level.text());
      } else {
        csv.number(number);
      }
    }
    return csv;
  }

  /** A missing value is an empty cell. */
  private static void write(CsvWriter csv, double... values) throws IOException {
    for (double value : values) {
      if (Double.isNaN(value)) {
        csv.text("");
      } else {
        csv.number(value);
      }
    }
  }

  private static String rounded(double value) {
    return Double.isNaN(value) ? "–" : Numbers.rounded(value, 4);
  }

  private static String percent(double share) {
    return Numbers.plain(Math.round(1000 * share) / 10.0) + "%";
  }
}
