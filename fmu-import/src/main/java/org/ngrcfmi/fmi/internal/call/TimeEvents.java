package org.ngrcfmi.fmi.internal.call;

import org.ngrcfmi.fmi.Binding;

/** Keeps to the times that an FMU announces for its events, in either version and interface. */
public abstract class TimeEvents implements Binding.Events {
  /**
   * An FMU's own clock may fall short of its event by a rounding error, so it gets a second chance
   * at the next instant. If it still announces that time, it has only forgotten to withdraw it.
   */
  private static final int CHANCES = 2;

  /** An FMU that announces this many events for one instant will never get past it. */
  private static final int MAX_AT_ONE_INSTANT = 100_000;

  protected final Component component;
  private double served = Double.NaN;
  private double servedAt = Double.NaN;
  private int chances;
  private int atThisInstant;

  protected TimeEvents(Component component) {
    this.component = component;
  }

  /** Iterates until nothing changes and leaves event mode. Says whether nominals have changed. */
  protected abstract boolean iterate();

  @Override
  public boolean reached(double now) {
    double announced = nextTime();
    if (!(announced <= now) || terminated()) {
      return false;
    }
    if (announced != served) {
      chances = CHANCES;
    } else if (chances == 0 || now == servedAt) {
      return false;
    }
    atThisInstant = now == servedAt ? atThisInstant + 1 : 1;
    if (atThisInstant > MAX_AT_ONE_INSTANT) {
      throw component.failure("time no longer advances: the model announces events without end");
    }
    chances--;
    served = announced;
    servedAt = now;
    return true;
  }

  @Override
  public boolean settle(double now) {
    boolean nominalsChanged = iterate();
    while (reached(now)) {
      enter();
      nominalsChanged |= iterate();
    }
    return nominalsChanged;
  }
}
