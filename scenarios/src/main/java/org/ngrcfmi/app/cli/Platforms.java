package org.ngrcfmi.app.cli;

import java.io.PrintWriter;
import java.util.List;

/** Tells the user where an exported FMU runs. */
final class Platforms {
  private static final List<String> USUAL =
      List.of("linux64", "aarch64-linux", "win64", "darwin64", "aarch64-darwin");

  private Platforms() {}

  /** Says how to get the usual platforms that are not among those {@code packed}. */
  static void explainMissing(List<String> packed, PrintWriter out) {
    List<String> missing = USUAL.stream().filter(platform -> !packed.contains(platform)).toList();
    if (!missing.isEmpty()) {
      out.printf(
          "            For %s too, run ./release in ngrc's checkout, and then this again.%n",
          String.join(", ", missing));
    }
  }
}
