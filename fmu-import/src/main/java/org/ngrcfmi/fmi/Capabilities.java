package org.ngrcfmi.fmi;

/**
 * What an FMU declares for one interface type.
 *
 * @param variableStepSize always true under model exchange
 */
public record Capabilities(
    String modelIdentifier,
    boolean variableStepSize,
    boolean oncePerProcess,
    boolean savesState,
    boolean serializesState,
    boolean directionalDerivatives,
    boolean needsExecutionTool) {}
