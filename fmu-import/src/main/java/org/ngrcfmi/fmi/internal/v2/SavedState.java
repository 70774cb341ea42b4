package org.ngrcfmi.fmi.internal.v2;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.fmi.internal.binary.Buffer;
import org.ngrcfmi.fmi.internal.call.Component;
import org.ngrcfmi.fmi.internal.call.Routine;
import org.ngrcfmi.fmi.internal.call.Status;

/** An instance's state before a step, which FMI 2.0 needs for taking a discarded step again. */
final class SavedState {
  private final Component component;
  private final Routine get;
  private final Routine set;
  private final Routine free;
  private final Buffer state;
  private boolean works = true;

  private SavedState(Component component) {
    this.component = component;
    get = component.routine("fmi2GetFMUstate");
    set = component.routine("fmi2SetFMUstate");
    free = component.routine("fmi2FreeFMUstate");
    state = component.allocate(1);
  }

  /** Null if the binary lacks a function for it. */
  static @Nullable SavedState of(Component component) {
    return Stream.of("Get", "Set", "Free")
            .allMatch(verb -> component.optionalRoutine("fmi2" + verb + "FMUstate").isPresent())
        ? new SavedState(component)
        : null;
  }

  /**
   * Some FMUs lose a state that they are asked to overwrite, and some declare the ability falsely.
   */
  void save() {
    free();
    works = works && Status.goesOn(get.tryWith(state));
  }

  /** False if there is no state to return to. */
  boolean restore() {
    if (works) {
      set.call(state.pointer.getPointer(0));
    }
    return works;
  }

  void free() {
    if (component.healthy() && works && state.word(0) != 0) {
      free.tryWith(state);
      state.word(0, 0);
    }
  }
}
