package org.ngrcfmi.app.simulate;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.Observer;
import org.ngrcfmi.cosim.Orchestrator;
import org.ngrcfmi.cosim.Rows;
import org.ngrcfmi.data.CsvWriter;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.ssp.Assembly;
import org.ngrcfmi.ssp.Part.Pin;
import org.ngrcfmi.ssp.Placement;

/**
 * Writes each row to a task's result before the next step begins, so that a crash loses none. That
 * is also when strings can be read, which the orchestrator does not carry.
 */
final class RowWriter implements Observer {
  /** Below this, a double holds every integer. */
  private static final double EXACT = 0x1p53;

  private final List<String> header = new ArrayList<>(List.of("time"));
  private final List<Pin> pins = new ArrayList<>();
  private final List<DoubleUnaryOperator> conversions = new ArrayList<>();
  private final Timing timing;
  private final OutputStream result;
  private @Nullable CsvWriter csv;

  RowWriter(Assembly assembly, List<String> names, Timing timing, OutputStream result) {
    this.timing = timing;
    this.result = result;
    for (String name : names) {
      Assembly.Link link = assembly.resolve(name).get(0);
      pins.add(link.pin());
      conversions.add(link.fromPin());
    }
    header.addAll(names);
  }

  void attach(Orchestrator master, Placement placement) {
    master.blockSize(1);
    for (Pin pin : pins) {
      if (pin.variable().type() != Variable.Type.STRING) {
        placement.observe(pin);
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
    for (int i = 0; i < pins.size(); i++) {
      Pin pin = pins.get(i);
      if (pin.variable().type() == Variable.Type.STRING) {
        csv.text(pin.part().instance().text(pin.name()));
        continue;
      }
      double value = conversions.get(i).applyAsDouble(rows.value(0, column++));
      if (pin.variable().type() == Variable.Type.REAL) {
        csv.number(value);
      } else if (Math.abs(value) < EXACT
          || !pin.part().fmu().typeName(pin.variable()).endsWith("Int64")) {
        csv.integer((long) value);
      } else {
        csv.integer(new BigInteger(pin.part().instance().text(pin.name())));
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
