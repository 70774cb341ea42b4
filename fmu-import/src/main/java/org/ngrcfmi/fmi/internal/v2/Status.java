package org.ngrcfmi.fmi.internal.v2;

import java.util.List;

/** The values of fmi2Status. */
final class Status {
  static final int OK = 0;
  static final int WARNING = 1;
  static final int DISCARD = 2;
  static final int ERROR = 3;
  static final int FATAL = 4;

  private static final List<String> NAMES =
      List.of("OK", "warning", "discard", "error", "fatal", "pending");

  private Status() {}

  static boolean goesOn(int status) {
    return status == OK || status == WARNING;
  }

  static String name(int status) {
    return status >= 0 && status < NAMES.size() ? NAMES.get(status) : "status " + status;
  }
}
