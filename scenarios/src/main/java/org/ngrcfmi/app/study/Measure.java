package org.ngrcfmi.app.study;

import java.util.Locale;

/** What a sweep can measure in each trial that survives. */
enum Measure {
  OBJECTIVE("First objective's measure"),
  SETTLING_TIME("Settling time (s)"),
  HOLD_DISTANCE("Distance from the target"),
  SCNR("ScNR (dB)"),
  TRACKING_ERROR("RMS tracking error"),
  CONTROL_NOISE("Control noise"),
  SPECTRAL_ERROR("Spectral error"),
  SPECTRAL_ERROR_BELOW("Spectral error, low band"),
  CORRELATION_DIMENSION("Correlation dimension"),
  LYAPUNOV_EXPONENT("Lyapunov exponent (1/s)");

  private final String label;

  Measure(String label) {
    this.label = label;
  }

  /** The name in study files and CSV. */
  String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  String label() {
    return label;
  }
}
