package org.ngrcfmi.app.study;

import java.io.IOException;
import java.util.List;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.source.Workspace;

/**
 * The work of a study, cut into numbered parts. A part's result depends on nothing but its number,
 * so parts can be computed in any order and on any machine.
 *
 * @param <P> a part's result, which must survive being stored as JSON
 */
interface Work<P> {
  Class<P> partType();

  int parts();

  /** Every scenario that the parts run. */
  List<Scenario> scenarios();

  P compute(int part, Workspace workspace) throws IOException;

  /** Draws the conclusions from all parts, in order. */
  Report report(List<P> parts);
}
