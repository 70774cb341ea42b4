package org.ngrcfmi.fmi;

import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import org.ngrcfmi.fmi.internal.solver.AdaptiveIntegrator;
import org.ngrcfmi.fmi.internal.solver.Crossings;
import org.ngrcfmi.fmi.internal.solver.ErrorNorm;
import org.ngrcfmi.fmi.internal.solver.HybridSystem;
import org.ngrcfmi.fmi.internal.solver.Integrator;
import org.ngrcfmi.fmi.internal.solver.RungeKutta4;

/** An FMU whose equations are integrated here. Between steps it is in continuous-time mode. */
final class ModelExchangeInstance extends FmuInstance {
  private static final double DEFAULT_TOLERANCE = 1e-6;

  /** A model that needs this many steps or events for a millionth of a step will never finish. */
  private static final int MAX_STALLED = 20_000;

  private final HybridSystem equations;
  private final Binding.Events events;
  private final TimeEvents timeEvents;
  private final Integrator integrator;
  private final Crossings crossings;
  private final double[] nominals;

  /**
   * OpenModelica's delays note a value only at a completed step, and join the notes by straight
   * lines. A jump would come out as a ramp, unless a step of no length is reported after it.
   */
  private final boolean recordsOnlyAtSteps;

  private double[] state;
  private double[] next;
  private double now;
  private boolean inputsChanged;
  private boolean atEvent;

  /** Whether values may have jumped since the FMU was last told of a completed step. */
  private boolean jumped;

  private OptionalDouble endTime = OptionalDouble.empty();

  ModelExchangeInstance(Fmu fmu, InstanceSettings settings, Binding.Calls calls) {
    super(fmu, settings, calls);
    int states = fmu.description().continuousStates();
    state = new double[states];
    next = new double[states];
    nominals = new double[states];
    recordsOnlyAtSteps = fmu.description().generationTool().contains("OpenModelica");
    equations = calls.equations();
    events = calls.events();
    timeEvents = new TimeEvents(events, calls::failure);
    double tolerance = Objects.requireNonNullElse(settings.tolerance(), DEFAULT_TOLERANCE);
    integrator =
        settings.solver() == Solver.RK4 || states == 0
            ? new RungeKutta4(equations, states)
            : new AdaptiveIntegrator(equations, new ErrorNorm(tolerance, nominals), states);
    crossings = new Crossings(equations, integrator, states, fmu.description().eventIndicators());
  }

  @Override
  public Input input(List<String> variables) {
    return new HeldInputs(drivable(variables));
  }

  @Override
  public void beginInitialization(double startTime) {
    super.beginInitialization(startTime);
    now = startTime;
    equations.beginStep(now, now);
  }

  @Override
  public void endInitialization() {
    super.endInitialization();
    settle();
    equations.readNominals(nominals);
  }

  @Override
  public boolean step(double time, double size) {
    // The sum may miss the next point by a rounding error, in either direction.
    double end = time + size;
    boolean following = equations.beginStep(time, end - 4 * Math.ulp(end));
    // An event that ended the last step saw the inputs of that step, so it goes on with the new.
    if ((inputsChanged || following) && !events.terminated() && (atEvent || crossings.happened())) {
      handleEvent();
    }
    jumped |= inputsChanged || following;
    inputsChanged = false;
    double part = size / settings.subSteps();
    for (int i = 0; i < settings.subSteps(); i++) {
      integrate(time + i * part, part);
    }
    if (events.terminated()) {
      endTime = OptionalDouble.of(now);
    }
    return !events.terminated();
  }

  @Override
  public OptionalDouble endTime() {
    return endTime;
  }

  private void integrate(double from, double size) {
    double end = from + size;
    double slack = Math.max(8 * Math.ulp(end), 1e-10 * size);
    double milestone = from;
    int stalled = 0;
    while (now < end - slack && !events.terminated()) {
      if (jumped && recordsOnlyAtSteps) {
        boolean asked = events.completeStep();
        if (asked && !events.terminated()) {
          handleEvent();
        }
        jumped = false;
        continue;
      }
      // An announced time within rounding of the end is the end.
      double event = events.nextTime();
      boolean timed = event > now && event <= end + slack;
      double target = timed ? event : end;
      boolean whole = Math.abs(now - from) <= slack && Math.abs(target - end) <= slack;
      advance(whole ? size : target - now, target);
      if (now - milestone > 1e-6 * size) {
        milestone = now;
        stalled = 0;
      } else if (++stalled == MAX_STALLED) {
        throw calls.failure("time no longer advances: the model chatters or is singular");
      }
    }
  }

  /** One integrator step towards {@code target}, and the event that ends it if there is one. */
  private void advance(double limit, double target) {
    double size = integrator.advance(now, state, limit, next);
    if (size == 0) {
      throw calls.failure("the solver found no step small enough to meet the tolerance");
    }
    double reached = size == limit ? target : now + size;
    equations.move(reached, next);
    double dip = crossings.suspectedDip(size);
    boolean crossed;
    if (dip < size) {
      size = dip;
      reached = now + dip;
      integrator.retake(now, state, dip, next);
      equations.move(reached, next);
      crossed = crossings.happened();
    } else {
      crossed = crossings.endedAcross();
    }
    if (crossed) {
      double shortened = crossings.locate(now, state, size, next);
      reached = shortened == size ? reached : now + shortened;
      equations.move(reached, next);
      integrator.slowDown();
    }
    double[] spare = state;
    state = next;
    next = spare;
    now = reached;
    calls.reached(now);
    boolean asked = events.completeStep();
    atEvent = timeEvents.reached(now) || crossed || asked;
    if (atEvent && !events.terminated()) {
      handleEvent();
    }
  }

  private void handleEvent() {
    events.enter();
    settle();
  }

  /** States are read back whatever the FMU says, as some forget to report a change. */
  private void settle() {
    jumped = true;
    inputsChanged = false;
    if (timeEvents.settle(now)) {
      equations.readNominals(nominals);
    }
    if (!events.terminated()) {
      equations.readStates(state);
      crossings.reset();
    }
  }

  /** Sets what has changed. Anything but a continuous input may only be set in event mode. */
  private final class HeldInputs implements Input {
    private final Input all;
    private final Input continuous;
    private final boolean[] isContinuous;
    private final double[] held;
    private boolean written;

    HeldInputs(List<Variable> variables) {
      all = calls.setter(variables, variable -> true);
      continuous = calls.setter(variables, Variable::isContinuous);
      held = new double[variables.size()];
      isContinuous = new boolean[held.length];
      for (int i = 0; i < held.length; i++) {
        isContinuous[i] = variables.get(i).isContinuous();
      }
    }

    @Override
    public void write(double[] values) {
      boolean event = false;
      for (int i = 0; i < held.length; i++) {
        boolean changed = !written || values[i] != held[i];
        event |= changed && !isContinuous[i];
        inputsChanged |= changed;
        held[i] = values[i];
      }
      written = true;
      if (!initialized) {
        all.write(values);
      } else if (event && !events.terminated()) {
        events.enter();
        all.write(values);
        settle();
      } else if (inputsChanged && !events.terminated()) {
        continuous.write(values);
      }
    }
  }
}
