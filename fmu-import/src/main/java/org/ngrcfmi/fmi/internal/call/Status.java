package org.ngrcfmi.fmi.internal.call;

import java.util.List;

/** The values of fmi2Status and fmi3Status. */
public final class Status {
  public static final int OK = 0;
  public static final int WARNING = 1;
  public static final int DISCARD = 2;
  public static final int ERROR = 3;
  public static final int FATAL = 4;

  private static final List<String> NAMES =
      List.of("OK", "warning", "discard", "error", "fatal", "pending");

  private Status() {}

  public static boolean goesOn(int status) {
    return status == OK || status == WARNING;
  }

  public static String name(int status) {
    return status >= 0 && status < NAMES.size() ? NAMES.get(status) : "status " + status;
  }
}
