package org.ngrcfmi.export;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.export.internal.Archive;
import org.ngrcfmi.export.internal.FmuModel;
import org.ngrcfmi.export.internal.NativeBuild;
import org.ngrcfmi.export.internal.Platform;
import org.ngrcfmi.export.internal.Variable;
import org.ngrcfmi.export.internal.Variable.Role;
import org.ngrcfmi.simulation.Simulator;

/** Writes a twin as an FMU for co-simulation and model exchange, with its recordings' names. */
public final class TwinFmu {
  private static final String SETTLED_START = "settledStart";
  private static final int DEFAULT_SAMPLES = 500;

  private TwinFmu() {}

  /**
   * Replaces {@code file} atomically.
   *
   * @return the platforms that it has binaries for; sources are always packed
   */
  public static List<String> write(Simulator twin, Path file) throws IOException {
    String purpose =
        "A twin of %s under %s, sampled every %s s"
            .formatted(
                String.join(", ", twin.signals()),
                String.join(", ", twin.inputs()),
                Numbers.plain(twin.step()));
    Archive runtime = NativeBuild.simulator();
    new FmuModel(
            "NgrcTwin",
            purpose,
            twin.step(),
            DEFAULT_SAMPLES * twin.step(),
            variables(twin),
            Map.of(),
            FmuModel.Stepping.ANY_FROM_SETTLED_START)
        .pack(runtime, new Archive().put("resources/twin.bin", twin.resource()))
        .writeZip(file);
    return NativeBuild.platforms(runtime).stream().map(Platform::fmiName).toList();
  }

  private static List<Variable> variables(Simulator twin) {
    List<Variable> all = new ArrayList<>();
    all.add(
        new Variable(
            SETTLED_START,
            Variable.Type.BOOLEAN,
            Role.PARAMETER,
            twin.settles() ? 1 : 0,
            "",
            "Start from the motion that the first inputs lead to, and not from the _start values"));
    for (int j = 0; j < twin.inputs().size(); j++) {
      all.add(
          Variable.real(
              twin.inputs().get(j),
              Role.INPUT,
              twin.inputValues().get(j),
              "",
              recorded(twin.inputSpreads().get(j))));
    }
    for (int s = 0; s < twin.signals().size(); s++) {
      all.add(
          Variable.real(
              twin.signals().get(s),
              Role.SAMPLED_OUTPUT,
              0,
              "",
              recorded(twin.signalSpreads().get(s))));
    }
    for (int s = 0; s < twin.signals().size(); s++) {
      String signal = twin.signals().get(s);
      all.add(
          Variable.real(
              signal + "_start",
              Role.PARAMETER,
              twin.start().get(s),
              "",
              "Where " + signal + " starts, unless " + SETTLED_START));
    }
    all.add(
        new Variable(
            "outsideData",
            Variable.Type.BOOLEAN,
            Role.SAMPLED_OUTPUT,
            0,
            "",
            "Whether the twin has left its data, so that its outputs are guesses"));
    Set<String> names = new HashSet<>();
    for (Variable variable : all) {
      if (!names.add(variable.name())) {
        throw new InvalidInputException(
            "the FMU needs the name '%s' for a variable of its own; rename that column and train again"
                .formatted(variable.name()));
      }
    }
    return all;
  }

  private static String recorded(Spread spread) {
    return "Recorded from %s to %s"
        .formatted(Numbers.rounded(spread.min(), 7), Numbers.rounded(spread.max(), 7));
  }
}
