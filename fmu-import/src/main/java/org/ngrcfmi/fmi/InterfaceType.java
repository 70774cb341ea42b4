package org.ngrcfmi.fmi;

/** The two ways to run an FMU. */
public enum InterfaceType {
  /** The importer integrates the FMU's equations. */
  MODEL_EXCHANGE("ModelExchange"),
  /** The FMU brings its own solver. */
  CO_SIMULATION("CoSimulation");

  private final String standardName;

  InterfaceType(String standardName) {
    this.standardName = standardName;
  }

  /** The name in the model description. */
  @Override
  public String toString() {
    return standardName;
  }
}
