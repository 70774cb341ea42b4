package org.ngrcfmi.app.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.ngrcfmi.app.scenario.RecordingPaths;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.RecordingReader.Source;

/** Reads recordings as they are named on the command line: FILE, FOLDER or FILE=VALUES. */
final class RunArguments {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

  private RunArguments() {}

  static List<Source> sources(List<String> arguments, List<String> inputs, Consumer<String> notes)
      throws IOException {
    List<Source> sources = new ArrayList<>();
    Set<Path> seen = new HashSet<>();
    for (String argument : arguments) {
      int end = endOfPath(argument);
      if (isExcitedBesideOthers(Path.of(argument.substring(0, end)), arguments)) {
        notes.accept(
            "%s holds runs with excited actuators, which are for 'export --excitation', and is left out"
                .formatted(argument));
        continue;
      }
      Map<String, Double> values =
          end == argument.length() ? Map.of() : values(argument, end + 1, inputs);
      for (Path file : RecordingPaths.files(Path.of(argument.substring(0, end)))) {
        if (!seen.add(file.toAbsolutePath().normalize())) {
          throw new InvalidInputException(file + " is given twice");
        }
        sources.add(new Source(file, values));
      }
    }
    return sources;
  }

  /** What a shell makes of {@code DIR/*} includes the folder that {@code record} keeps apart. */
  private static boolean isExcitedBesideOthers(Path path, List<String> arguments)
      throws NoSuchFileException {
    if (!Files.isDirectory(path) || !path.endsWith("excited")) {
      return false;
    }
    for (String argument : arguments) {
      Path other = Path.of(argument.substring(0, endOfPath(argument)));
      if (Files.isRegularFile(other) && path.resolveSibling(other.getFileName()).equals(other)) {
        return true;
      }
    }
    return false;
  }

  /** A file's name may itself hold "=", so the path is the longest beginning that exists. */
  private static int endOfPath(String argument) throws NoSuchFileException {
    for (int end = argument.length(); end > 0; end = argument.lastIndexOf('=', end - 1)) {
      if (Files.exists(Path.of(argument.substring(0, end)))) {
        return end;
      }
    }
    throw new NoSuchFileException(argument.replaceFirst("(?is)(?<=\\.(csv|lvm|xlsx|mat))=.*", ""));
  }

  private static Map<String, Double> values(String argument, int from, List<String> inputs) {
    Map<String, Double> values = new HashMap<>();
    for (String part : argument.substring(from).split(",", -1)) {
      int equals = part.lastIndexOf('=');
      String name = equals < 0 ? inputs.get(0) : part.substring(0, equals).strip();
      String number = part.substring(equals + 1).strip();
      Names.indexOf("input", name, inputs);
      boolean valid =
          NUMBER.matcher(number).matches() && Double.isFinite(Double.parseDouble(number));
      if (!valid || values.put(name, Double.valueOf(number)) != null) {
        throw new InvalidInputException(
            argument
                + ": expected a number with a decimal point after '=', as in run.csv=2.5, or"
                + " run.csv=2.5,speed=3 with a further input");
      }
    }
    return values;
  }
}
