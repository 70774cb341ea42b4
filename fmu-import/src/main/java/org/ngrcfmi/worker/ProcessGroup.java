package org.ngrcfmi.worker;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;

/**
 * A worker leads a POSIX session of its own. Ctrl-C then reaches only the parent, which ends the
 * workers in good order, and programs that an FMU started can be found after the worker has died.
 */
final class ProcessGroup {
  static final int SIGKILL = 9;

  private ProcessGroup() {}

  static void lead() {
    call("setsid");
  }

  static void kill(long leader) {
    call("kill", (int) -leader, SIGKILL);
  }

  private static void call(String function, Object... arguments) {
    if (!Platform.isWindows()) {
      NativeLibrary.getInstance(Platform.C_LIBRARY_NAME).getFunction(function).invokeInt(arguments);
    }
  }
}
