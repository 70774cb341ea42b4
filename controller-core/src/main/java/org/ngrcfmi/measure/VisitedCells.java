package org.ngrcfmi.measure;

/** The cells of a grid that points have fallen into, as an open hash table without boxing. */
final class VisitedCells {
  private final double size;

  /** Zero marks a free place, so the cell with that hash is kept apart. */
  private long[] hashes = new long[1 << 10];

  private boolean zeroVisited;
  private int count;

  VisitedCells(double size) {
    this.size = size;
  }

  /** Notes the point's cell, and says whether it is new. */
  boolean visit(double[] point) {
    long hash = 0;
    for (double coordinate : point) {
      hash = (hash + Math.round(coordinate / size)) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> 29;
    }
    if (hash == 0) {
      boolean first = !zeroVisited;
      zeroVisited = true;
      return first;
    }
    int place = placeOf(hash);
    if (hashes[place] != 0) {
      return false;
    }
    hashes[place] = hash;
    if (++count > hashes.length / 2) {
      grow();
    }
    return true;
  }

  private int placeOf(long hash) {
    int place = (int) hash & (hashes.length - 1);
    while (hashes[place] != 0 && hashes[place] != hash) {
      place = (place + 1) & (hashes.length - 1);
    }
    return place;
  }

  private void grow() {
    long[] old = hashes;
    hashes = new long[2 * old.length];
    for (long hash : old) {
      hashes[placeOf(hash)] = hash;
    }
  }
}
