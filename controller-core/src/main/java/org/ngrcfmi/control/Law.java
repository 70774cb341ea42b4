package org.ngrcfmi.control;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** How commands follow from the plan and the measurements. */
public enum Law {
  /** Moves only the parameter, at the moment that the twin found safe, without feedback. */
  SWITCH,
  /** The proportional law, plus the forces with which the twin would follow the plan exactly. */
  FEED_FORWARD,
  /** Time-varying linear-quadratic tracking from the twin's Jacobians, for any actuators. */
  LQR,
  /** The paper's law: K·(reference − measurement) as a force on each signal's derivative. */
  PROPORTIONAL;

  /** The name in scenario files and reports. */
  @JsonValue
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  LawDesigner designer() {
    return switch (this) {
      case SWITCH -> new SwitchDesigner();
      case FEED_FORWARD -> new FeedForwardDesigner();
      case LQR -> new LqrDesigner();
      case PROPORTIONAL -> new ProportionalDesigner();
    };
  }
}
