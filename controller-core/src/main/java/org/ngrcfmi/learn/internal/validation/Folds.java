package org.ngrcfmi.learn.internal.validation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Spread;

/**
 * The recordings in parts that are left out in turn: the lowest parameter values, the highest, and
 * some between. Leaving out the ends makes a twin extrapolate, as it must in use.
 *
 * @param parts the three parts that are left out, followed by the rest
 * @param byValue false if there were too few values, so that stretches of time are left out
 */
public record Folds(List<List<Piece>> parts, boolean byValue) {
  public static final int COUNT = 3;
  public static final int LOWEST = 0;
  public static final int HIGHEST = 1;

  /** A run whose inputs vary is cut into this many pieces, which count as values. */
  private static final int PIECES_PER_RUN = 8;

  /** The steps of a run that begin at samples {@code from} to before {@code to}. */
  public record Piece(Run run, int from, int to) {}

  static Folds of(Recordings data) {
    var byInputs = new TreeMap<double[], List<Piece>>(Arrays::compare);
    for (Run run : data.runs()) {
      boolean constant =
          Spread.ofColumns(List.of(run.inputs())).stream().allMatch(s -> s.width() == 0);
      for (Piece piece : cut(run, constant ? 1 : PIECES_PER_RUN)) {
        byInputs.computeIfAbsent(meanInputs(piece), key -> new ArrayList<>()).add(piece);
      }
    }
    return byInputs.size() >= COUNT ? byValue(List.copyOf(byInputs.values())) : byTime(data);
  }

  private static Folds byValue(List<List<Piece>> ascending) {
    List<List<Piece>> parts = emptyParts();
    int count = ascending.size();
    int each = Math.max(1, count / PIECES_PER_RUN);
    int middle = (count - each) / 2;
    for (int i = 0; i < count; i++) {
      int inner = i >= middle && i < middle + each ? COUNT - 1 : COUNT;
      parts.get(i < each ? LOWEST : i >= count - each ? HIGHEST : inner).addAll(ascending.get(i));
    }
    return new Folds(parts, true);
  }

  private static Folds byTime(Recordings data) {
    List<List<Piece>> parts = emptyParts();
    int turn = 0;
    for (Run run : data.runs()) {
      for (Piece piece : cut(run, PIECES_PER_RUN + 1)) {
        parts.get(turn++ % (COUNT + 1)).add(piece);
      }
    }
    return new Folds(parts, false);
  }

  private static List<List<Piece>> emptyParts() {
    return List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
  }

  private static List<Piece> cut(Run run, int count) {
    List<Piece> pieces = new ArrayList<>();
    long steps = run.samples() - 1L;
    for (int i = 0; i < count; i++) {
      var piece = new Piece(run, (int) (steps * i / count), (int) (steps * (i + 1) / count));
      if (piece.to() > piece.from()) {
        pieces.add(piece);
      }
    }
    return pieces;
  }

  private static double[] meanInputs(Piece piece) {
    return Spread.ofColumns(List.of(piece.run().inputs().slice(piece.from(), piece.to()))).stream()
        .mapToDouble(Spread::mean)
        .toArray();
  }
}
