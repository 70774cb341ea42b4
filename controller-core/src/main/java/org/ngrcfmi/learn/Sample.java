package org.ngrcfmi.learn;

import org.ngrcfmi.data.Run;

/** One step of a recording: from sample {@code index} of a piece's run to the next. */
record Sample(Folds.Piece piece, int index) {
  Run run() {
    return piece.run();
  }
}
