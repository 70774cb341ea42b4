package org.ngrcfmi.fmi.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The last few lines of a log, each cut to a length that suits an error message. */
public final class RecentLines {
  private static final int LINES = 8;
  private static final int LENGTH = 800;

  private final Deque<String> lines = new ArrayDeque<>();

  public synchronized void add(String text) {
    for (String line : text.lines().filter(line -> !line.isBlank()).toList()) {
      if (lines.size() == LINES) {
        lines.removeFirst();
      }
      lines.addLast(line.length() > LENGTH ? line.substring(0, LENGTH) + "..." : line);
    }
  }

  public synchronized List<String> lines() {
    return List.copyOf(lines);
  }

  public synchronized void clear() {
    lines.clear();
  }
}
