package org.ngrcfmi.app.simulate;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.Observer;
import org.ngrcfmi.cosim.Orchestrator;
import org.ngrcfmi.cosim.Rows;
import org.ngrcfmi.data.CsvWriter;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.ssp.Assembly;
import org.ngrcfmi.ssp.Part.Pin;

/**
 * Writes each row to a task's result before the next step begins, so that a crash loses none. That
 * is also when strings can be read, which the orchestrator does not carry.
 */
final class RowWriter implements Observer {
  private final List<String> header = new ArrayList<>(List.of("time"));
  private final List<Pin> pins = new ArrayList<>();
  private final Timing timing;
  private final OutputStream result;
  private @Nullable CsvWriter csv;

  RowWriter(Assembly assembly, List<String> names, Timing timing, OutputStream result) {
    this.timing = timing;
    this.result = result;
    names.forEach(name -> pins.add(assembly.resolve(name).get(0)));
    header.addAll(names);
  }

  void attach(Orchestrator master) {
    master.blockSize(1);
    for (Pin pin : pins) {
      if (pin.variable().type() != Variable.Type.STRING) {
        master.observe(pin.part().instance(), List.of(pin.name()));
      }
    }
  }

  @Override
  public void accept(Rows rows) {
    try {
      if (timing.isDue(rows.time(0))) {
        write(rows);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void write(Rows rows) throws IOException {
    if (csv == null) {
      csv = new CsvWriter(withoutFlush(), header);
    }
    csv.number(rows.time(0));
    int column = 0;
    for (Pin pin : pins) {
      switch (pin.variable().type()) {
        case REAL -> csv.number(rows.value(0, column++));
        case STRING -> csv.text(pin.part().instance().text(pin.name()));
        default -> csv.integer((long) rows.value(0, column++));
      }
    }
    csv.endRow();
    csv.flush();
  }

  /** Written bytes are safe already; flushing the result would send a message for every row. */
  private OutputStream withoutFlush() {
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        result.write(value);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        result.write(bytes, offset, length);
      }
    };
  }
}
