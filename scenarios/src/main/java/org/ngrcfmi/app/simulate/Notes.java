package org.ngrcfmi.app.simulate;

/** Remarks from the worker to the user. They share its standard error with the FMUs' messages. */
final class Notes {
  private static final String PREFIX = "note: ";

  private Notes() {}

  static void say(String text) {
    System.err.println(PREFIX + text);
  }

  static boolean isNote(String line) {
    return line.startsWith(PREFIX);
  }
}
