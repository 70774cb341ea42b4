package org.ngrcfmi.twin.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a program is worth compiling. Twins with the same features share one kernel,
 * whatever their weights and scaling, so their steps count together.
 */
final class Kernels {
  /** Steps after which compiling has cost about as much as interpreting did. */
  private static final long HOT = 150_000;

  private static final int REMEMBERED = 64;
  private static final Map<Shape, Kernels> RECENT = new LinkedHashMap<>(16, 0.75f, true);

  private record Shape(
      List<Boolean> scaled,
      List<FeatureProgram.Operation> operations,
      List<Integer> slots,
      int signals) {}

  private final FeatureProgram program;
  private final int signals;
  private long steps;
  private @Nullable Kernel compiled;

  private Kernels(FeatureProgram program, int signals) {
    this.program = program;
    this.signals = signals;
  }

  static synchronized Kernels of(FeatureProgram program, int signals) {
    Kernels known = program.kernels;
    if (known != null && known.signals == signals) {
      return known;
    }
    var shape =
        new Shape(
            IntStream.range(0, program.variables()).mapToObj(program::scales).toList(),
            IntStream.range(0, program.operations()).mapToObj(program::operation).toList(),
            IntStream.range(0, program.features()).mapToObj(program::slotOf).toList(),
            signals);
    Kernels kernels = RECENT.computeIfAbsent(shape, key -> new Kernels(program, signals));
    if (RECENT.size() > REMEMBERED) {
      RECENT.remove(RECENT.keySet().iterator().next());
    }
    program.kernels = kernels;
    return kernels;
  }

  /** Counts interpreted steps, and returns the compiled kernel once there have been enough. */
  synchronized @Nullable Kernel after(int interpreted) {
    steps += interpreted;
    if (compiled == null && steps >= HOT) {
      compiled = KernelCompiler.compile(program, signals);
    }
    return compiled;
  }
}
