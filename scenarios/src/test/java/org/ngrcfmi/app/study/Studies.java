package org.ngrcfmi.app.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ngrcfmi.app.cli.Main;
import org.ngrcfmi.data.CsvTable;

/** Runs the study command as a user does, and reads what it wrote. */
record Studies(int status, String out, String err) {
  static Studies run(Object... arguments) {
    var out = new StringWriter();
    var err = new StringWriter();
    String[] all =
        Stream.concat(Stream.of("study"), Stream.of(arguments).map(String::valueOf))
            .toArray(String[]::new);
    int status = Main.execute(new PrintWriter(out), new PrintWriter(err), all);
    return new Studies(status, out.toString(), err.toString());
  }

  Studies done() {
    assertThat(status).as(err).isZero();
    return this;
  }

  void refused(String message) {
    assertThat(err).contains(message);
    assertThat(status).isEqualTo(2);
  }

  record Row(Map<String, String> cells) {
    String text(String column) {
      return cells.get(column);
    }

    double number(String column) {
      return Double.parseDouble(cells.get(column));
    }
  }

  static List<Row> results(Path folder) throws IOException {
    CsvTable table = CsvTable.read(folder.resolve("results.csv"));
    List<Row> rows = new ArrayList<>();
    for (int row = 0; row < table.rows(); row++) {
      rows.add(new Row(new HashMap<>()));
      for (String name : table.names()) {
        rows.get(row).cells().put(name, table.texts(table.column(name)).get(row));
      }
    }
    return rows;
  }
}
