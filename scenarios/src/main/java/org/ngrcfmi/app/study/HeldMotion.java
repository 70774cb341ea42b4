package org.ngrcfmi.app.study;

import java.util.ArrayList;
import java.util.List;
import org.ngrcfmi.app.transition.Experiment;
import org.ngrcfmi.app.transition.trial.TrialMeasure;
import org.ngrcfmi.app.transition.trial.TrialResult;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.plan.Transition;
import org.ngrcfmi.regime.Behaviour;
import org.ngrcfmi.regime.Regime;

/** Classifies the end of a trial in the worker, which sends regime, period and maxima. */
@SuppressWarnings("EnumOrdinal") // Both ends of the wire are this one class.
record HeldMotion(int signal, double scale) implements TrialMeasure {
  /** What the plant does in the last three tenths of the first controlled trial. */
  static Behaviour of(Experiment experiment) {
    int signal = experiment.twin().signals().indexOf(experiment.scenario().goal().observe());
    var measure =
        new HeldMotion(signal, experiment.twin().coverage().signals().get(signal).width());
    TrialResult trial = experiment.trials(true, new int[] {0}, measure).get(0);
    if (trial.failure() != null) {
      return Behaviour.DIVERGED;
    }
    TrialResult.Figures figures = trial.figures();
    if (figures == null) {
      throw new GoalNotMetException("the controller did not begin the transition in time");
    }
    List<Double> sent = figures.extra();
    return new Behaviour(
        Regime.values()[sent.get(0).intValue()],
        sent.get(1).intValue(),
        sent.subList(2, sent.size()));
  }

  @Override
  public List<Double> of(Transition transition, Series reference) {
    int rows = (transition.states().rows() - transition.switchRow()) * 3 / 10;
    Behaviour found = Behaviour.of(transition.states().tail(rows).column(signal), scale);
    List<Double> sent =
        new ArrayList<>(List.of((double) found.regime().ordinal(), (double) found.period()));
    sent.addAll(found.maxima());
    return sent;
  }
}
