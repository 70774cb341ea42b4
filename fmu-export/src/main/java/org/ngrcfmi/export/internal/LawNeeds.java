package org.ngrcfmi.export.internal;

import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Scratch;

/**
 * What a law needs of the C runtime. The runtime itself finds that, in {@code embedded/probe.c}, so
 * no second reader of {@code law.bin} has to agree with it.
 *
 * @param numbers how many doubles the tables have
 * @param workBytes on this machine, whose pointers are as wide as any target's
 * @param state how many doubles change from sample to sample
 * @param recovers whether a fault ends by itself
 * @param bounded whether the twin has bounded features
 * @param small what {@code driven_small} says of the twin
 * @param terms a bit for the code of each term of the cost
 */
public record LawNeeds(
    double step,
    int numbers,
    int workBytes,
    int state,
    int inputs,
    int outputs,
    boolean recovers,
    boolean tracks,
    boolean live,
    boolean bounded,
    int small,
    int terms) {
  static final String PROBE = "probe_law";

  /** Far more than any controller needs. Only what is used gets touched. */
  private static final int ARENA_BYTES = 1 << 28;

  /** Throws {@link InvalidInputException} with the runtime's own words if it refuses the law. */
  public static LawNeeds of(byte[] law) throws IOException {
    double[] f = new double[LawNeeds.class.getRecordComponents().length];
    try (Scratch scratch = Scratch.create();
        Memory arena = new Memory(ARENA_BYTES)) {
      Path file = scratch.folder().resolve(Platform.current().library("probe"));
      Files.write(file, NativeBuild.probe());
      try (NativeLibrary probe = NativeLibrary.getInstance(file.toString())) {
        Object[] arguments = {law, law.length, arena, ARENA_BYTES, f};
        String problem = probe.getFunction(PROBE).invokeString(arguments, false);
        if (problem != null) {
          throw new InvalidInputException(problem);
        }
      } catch (UnsatisfiedLinkError e) {
        throw new IOException("cannot load a library from " + file + ": " + e.getMessage(), e);
      }
    }
    return new LawNeeds(
        f[0],
        (int) f[1],
        (int) f[2],
        (int) f[3],
        (int) f[4],
        (int) f[5],
        f[6] != 0,
        f[7] != 0,
        f[8] != 0,
        f[9] != 0,
        (int) f[10],
        (int) f[11]);
  }

  /** The runtime without the parts that the law has no tables for. */
  public Pruning runtime() throws IOException {
    return NativeBuild.embeddedRuntime()
        .emptying(name -> !live && name.matches("live(commands)?_.*"))
        .emptying(name -> !bounded && name.startsWith("bounded_"))
        .editing("TERM_KINDS", this::ownTerms)
        .editing(
            "RETURN_FOR_ITS_SIZE",
            all ->
                "#define RETURN_FOR_ITS_SIZE(model, function, ...) return function(%s, __VA_ARGS__);\n"
                    .formatted(small));
  }

  private String ownTerms(String kinds) {
    return Pattern.compile(" \\\\\\n  KIND\\((\\d+),.*\\)")
        .matcher(kinds)
        .replaceAll(kind -> (terms >> Integer.parseInt(kind.group(1)) & 1) != 0 ? "$0" : "");
  }
}
