package org.ngrcfmi.cosim;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/** A model reported an error, crashed or hung. The message holds all that the accessors give. */
public final class ModelFailedException extends RuntimeException {
  private final String model;
  private final double time;
  private final String reason;
  private final List<String> log;

  public ModelFailedException(String model, double time, String reason, List<String> log) {
    super(describe(model, time, reason, log));
    this.model = model;
    this.time = time;
    this.reason = reason;
    this.log = List.copyOf(log);
  }

  public String model() {
    return model;
  }

  /** The simulated time, or NaN if the simulation had not begun. */
  public double time() {
    return time;
  }

  public String reason() {
    return reason;
  }

  /** The model's last log lines, oldest first. */
  public List<String> log() {
    return log;
  }

  private static String describe(String model, double time, String reason, List<String> log) {
    StringBuilder text = new StringBuilder(model).append(" failed");
    if (Double.isFinite(time)) {
      BigDecimal rounded = new BigDecimal(time, new MathContext(12)).stripTrailingZeros();
      text.append(" at t = ").append(rounded.toPlainString()).append(" s");
    }
    text.append(": ").append(reason);
    log.forEach(line -> text.append("\n  ").append(line));
    return text.toString();
  }
}
