package org.ngrcfmi.export.internal;

import java.util.List;

/**
 * A folder of an FMI 2.0 archive's {@code binaries}, and how to link a library for it. Names that
 * end in 64 mean x86, so ARM has the names of FMI 3.
 */
public enum Platform {
  LINUX64("linux64", "so"),
  LINUX_ARM("aarch64-linux", "so"),
  DARWIN64("darwin64", "dylib"),
  DARWIN_ARM("aarch64-darwin", "dylib"),
  WIN64("win64", "dll"),
  WINDOWS_ARM("aarch64-windows", "dll");

  private final String fmiName;
  private final String extension;

  Platform(String fmiName, String extension) {
    this.fmiName = fmiName;
    this.extension = extension;
  }

  public static Platform current() {
    return of(System.getProperty("os.name"), System.getProperty("os.arch"));
  }

  static Platform of(String system, String processor) {
    boolean arm = processor.equals("aarch64");
    if (system.startsWith("Windows")) {
      return arm ? WINDOWS_ARM : WIN64;
    }
    if (system.startsWith("Mac")) {
      return arm ? DARWIN_ARM : DARWIN64;
    }
    return arm ? LINUX_ARM : LINUX64;
  }

  public boolean isWindows() {
    return extension.equals("dll");
  }

  public String fmiName() {
    return fmiName;
  }

  /** Where an FMU keeps this platform's library. */
  public String binary(String modelIdentifier) {
    return "binaries/" + fmiName() + "/" + library(modelIdentifier);
  }

  String library(String name) {
    return name + "." + extension;
  }

  List<String> linkFlags() {
    return switch (extension) {
      case "so" -> List.of("-shared", "-fPIC", "-s", "-Wl,--no-undefined", "-Wl,-Bsymbolic");
      case "dylib" -> List.of("-dynamiclib", "-fPIC");
      default -> List.of("-shared", "-s", "-static-libgcc", "-Wl,--no-insert-timestamp");
    };
  }

  /** A dylib would otherwise name the path that it was built at. */
  List<String> zigLinkFlags() {
    return switch (extension) {
      case "so" -> List.of("-shared", "-fPIC", "-s", "-Wl,-Bsymbolic");
      case "dylib" -> List.of("-shared", "-s", "-install_name", "@rpath/model.dylib");
      default -> List.of("-shared", "-s");
    };
  }
}
