package org.ngrcfmi.export.internal;

import java.util.List;
import java.util.Locale;

/** A folder of an FMI 2.0 archive's {@code binaries}, and how to link a library for it. */
public enum Platform {
  LINUX64("so", "-shared -fPIC -s -Wl,--no-undefined -Wl,-Bsymbolic"),
  DARWIN64("dylib", "-dynamiclib -fPIC"),
  WIN64("dll", "-shared -s -static-libgcc -Wl,--no-insert-timestamp");

  private final String extension;
  private final String linkFlags;

  Platform(String extension, String linkFlags) {
    this.extension = extension;
    this.linkFlags = linkFlags;
  }

  public static Platform current() {
    String system = System.getProperty("os.name").toLowerCase(Locale.ROOT);
    return system.startsWith("windows") ? WIN64 : system.startsWith("mac") ? DARWIN64 : LINUX64;
  }

  public String fmiName() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Where an FMU keeps this platform's library. */
  public String binary(String modelIdentifier) {
    return "binaries/" + fmiName() + "/" + library(modelIdentifier);
  }

  String library(String name) {
    return name + "." + extension;
  }

  List<String> linkFlags() {
    return List.of(linkFlags.split(" "));
  }
}
