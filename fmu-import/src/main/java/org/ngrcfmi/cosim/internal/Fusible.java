package org.ngrcfmi.cosim.internal;

import java.util.List;
import java.util.Optional;

/** A model that can run whole blocks together with others of its kind. */
public interface Fusible {
  /** A stepper for {@code models}, one per stage, or empty if they are not all of this kind. */
  Optional<BlockStepper> fuse(List<?> models, Wiring wiring);
}
