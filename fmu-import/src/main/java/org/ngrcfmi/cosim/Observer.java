package org.ngrcfmi.cosim;

/** Receives every row of a run, from step 0 on, in order and in blocks. */
@FunctionalInterface
public interface Observer {
  /** The view is valid only during this call. */
  void accept(Rows rows);
}
