package org.ngrcfmi.fmi;

import java.util.function.Function;
import org.ngrcfmi.cosim.ModelFailedException;

/** Internal: says when a time that an FMU has announced calls for event mode. */
public final class TimeEvents {
  /**
   * An FMU's own clock may fall short of its event by a rounding error, so it gets a second chance
   * at the next instant. If it still announces that time, it has only forgotten to withdraw it.
   */
  private static final int CHANCES = 2;

  /** An FMU that announces this many events for one instant will never get past it. */
  private static final int MAX_AT_ONE_INSTANT = 100_000;

  private final Binding.Events events;
  private final Function<String, ModelFailedException> failure;
  private double served = Double.NaN;
  private double servedAt = Double.NaN;
  private int chances;
  private int atThisInstant;

  public TimeEvents(Binding.Events events, Function<String, ModelFailedException> failure) {
    this.events = events;
    this.failure = failure;
  }

  /** If so, the caller must enter event mode. An event may have been announced for the past. */
  public boolean reached(double now) {
    double announced = events.nextTime();
    if (!(announced <= now) || events.terminated()) {
      return false;
    }
    if (announced != served) {
      chances = CHANCES;
    } else if (chances == 0 || now == servedAt) {
      return false;
    }
    atThisInstant = now == servedAt ? atThisInstant + 1 : 1;
    if (atThisInstant > MAX_AT_ONE_INSTANT) {
      throw failure.apply("time no longer advances: the model announces events without end");
    }
    chances--;
    served = announced;
    servedAt = now;
    return true;
  }

  /**
   * Settles the event that the FMU is in, and each that it then announces for the same instant.
   * Says whether nominals have changed.
   */
  public boolean settle(double now) {
    boolean nominalsChanged = events.settle();
    while (reached(now)) {
      events.enter();
      nominalsChanged |= events.settle();
    }
    return nominalsChanged;
  }
}
