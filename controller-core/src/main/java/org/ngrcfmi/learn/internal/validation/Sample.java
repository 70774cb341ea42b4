package org.ngrcfmi.learn.internal.validation;

import org.ngrcfmi.data.Run;

/** One step of a recording: from sample {@code index} of a piece's run to the next. */
public record Sample(Folds.Piece piece, int index) {
  public Run run() {
    return piece.run();
  }
}
