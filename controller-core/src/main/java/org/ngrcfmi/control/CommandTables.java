package org.ngrcfmi.control;

import org.ejml.simple.SimpleMatrix;
import org.ngrcfmi.control.internal.reference.Track;
import org.ngrcfmi.data.Series;

/** Both feed-forward tables of a track, while they are corrected row by row. */
final class CommandTables {
  private final Track base;
  private final double[][] feedForward;
  private final double[][] disturbanceFeedForward;

  CommandTables(Track base) {
    this.base = base;
    feedForward = base.feedForward().toRows();
    disturbanceFeedForward = base.disturbanceFeedForward().toRows();
  }

  /** {@code equivalent} holds the commands that act as the columns of a linearisation's drift. */
  void cancel(int row, SimpleMatrix equivalent) {
    for (int j = 0; j < disturbanceFeedForward[row].length; j++) {
      feedForward[row][j] = base.feedForward().get(row, j) - equivalent.get(j, 0);
      disturbanceFeedForward[row][j] =
          base.disturbanceFeedForward().get(row, j) - equivalent.get(j, 1);
    }
  }

  Track track(Series gains) {
    return base.withCommands(Series.of(feedForward), Series.of(disturbanceFeedForward), gains);
  }
}
