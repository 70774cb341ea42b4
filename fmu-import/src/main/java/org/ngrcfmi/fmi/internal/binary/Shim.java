package org.ngrcfmi.fmi.internal.binary;

import com.sun.jna.Callback;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.ngrcfmi.data.Scratch;

/**
 * The functions of {@code shim.c}, mapped directly so that a call allocates nothing. Addresses
 * travel as longs. The build compiles the shim for its own platform, and for those that it has
 * cross-compilers for; elsewhere, or with {@code -Dngrc.shim=false}, plain JNA does the same work
 * more slowly.
 */
public final class Shim {
  public static final boolean AVAILABLE =
      !"false".equals(System.getProperty("ngrc.shim")) && load();

  private Shim() {}

  /** The address of an FMI logger that formats its message and hands it to {@code sink}. */
  public static native long ngrcLogger(Callback sink);

  public static native int ngrcTransfer(
      long function, long component, long references, int count, long values);

  public static native int ngrcDoStep(long function, long component, double time, double size);

  public static native int ngrcTransferArrays(
      long function, long component, long references, int count, long values, int length);

  public static native int ngrcDoStepWithResults(
      long function, long component, double time, double size, long results);

  public static native int ngrcSetTime(long function, long component, double time);

  public static native int ngrcVector(long function, long component, long values, int count);

  public static native int ngrcCall(long function, long component, long pointerOrNone);

  /** Sets the time and the states in {@code values}, and replaces these by their derivatives. */
  public static native int ngrcSlopes(
      long setTime,
      long setStates,
      long getSlopes,
      long component,
      double time,
      long values,
      int count);

  public static native int ngrcCompletedStep(long function, long component, long flags);

  public static native void ngrcRunBlock(long block, double[] frames, int count);

  private static boolean load() {
    String system =
        Platform.isWindows() ? "Windows" : Platform.isMac() ? "Mac" : System.getProperty("os.name");
    String resource =
        "/org/ngrcfmi/fmi/shim-" + system + "-" + System.getProperty("os.arch") + ".bin";
    try (InputStream in = Shim.class.getResourceAsStream(resource)) {
      if (in == null) {
        return false;
      }
      try (Scratch scratch = Scratch.create()) {
        Path file = scratch.folder().resolve(System.mapLibraryName("ngrcshim"));
        Files.copy(in, file);
        Native.register(Shim.class, NativeLibrary.getInstance(file.toString()));
        return true;
      }
    } catch (IOException | UnsatisfiedLinkError unusable) {
      return false;
    }
  }
}
