package org.ngrcfmi.fmi;

import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Internal: the checked choices of an {@link InstanceBuilder}. */
public record InstanceSettings(
    String name,
    InterfaceType type,
    Capabilities capabilities,
    Solver solver,
    int subSteps,
    @Nullable Double tolerance,
    @Nullable Double stopTime,
    Map<Variable, Object> startValues,
    Map<Variable, DoubleUnaryOperator> followed,
    boolean privateLibrary,
    boolean debugLogging,
    Consumer<String> log,
    @Nullable Consumer<String> trace) {}
