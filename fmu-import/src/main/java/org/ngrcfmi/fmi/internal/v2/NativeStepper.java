package org.ngrcfmi.fmi.internal.v2;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.ngrcfmi.cosim.internal.BlockStepper;
import org.ngrcfmi.cosim.internal.Wiring;
import org.ngrcfmi.fmi.Binding;
import org.ngrcfmi.fmi.internal.binary.Buffer;
import org.ngrcfmi.fmi.internal.binary.Shim;
import org.ngrcfmi.fmi.internal.call.Component;
import org.ngrcfmi.fmi.internal.call.Routine;
import org.ngrcfmi.fmi.internal.call.Status;

/**
 * Runs a block of co-simulation steps in one crossing. It writes the {@code Block}, {@code Call}
 * and {@code Guard} structures of {@code shim.c}, whose members are all eight bytes wide.
 */
final class NativeStepper implements BlockStepper {
  private static final int COMPLETED = 0;
  private static final int FAILED_CALL = 1;
  private static final int STATUS = 2;

  private static final int SET = 0;
  private static final int GET = 3;
  private static final int DO_STEP = 6;

  private record Call(int model, Routine routine) {}

  private final List<CoSimulation> instances;
  private final Component owner;
  private final List<Call> calls = new ArrayList<>();
  private final LongStream.Builder callWords = LongStream.builder();
  private final Buffer block;
  private int completed;

  NativeStepper(List<Binding.Stepping.Member> members, Wiring wiring) {
    instances = members.stream().map(member -> (CoSimulation) member.stepping()).toList();
    owner = instances.get(0).component;
    for (int model = 0; model < instances.size(); model++) {
      addStage(model, members.get(model), wiring.stages().get(model), wiring.stride());
    }
    long[] guards =
        wiring.guards().stream()
            .flatMapToLong(
                guard ->
                    LongStream.of(
                        wiring.stride() + (long) guard.cell(),
                        Double.doubleToRawLongBits(guard.lower()),
                        Double.doubleToRawLongBits(guard.upper())))
            .toArray();
    long callTable = words(callWords.build().toArray()).address;
    block =
        words(
            0,
            0,
            0,
            wiring.stride(),
            calls.size(),
            callTable,
            wiring.guards().size(),
            words(guards).address);
  }

  @Override
  public int advance(double[] frames, int count) {
    completed = 0;
    for (int i = 0; i < instances.size(); i++) {
      instances.get(i).component.requireOpen();
    }
    Shim.ngrcRunBlock(block.address, frames, count);
    completed = (int) block.word(COMPLETED);
    int status = (int) block.word(STATUS);
    if (Status.goesOn(status)) {
      return Wiring.NONE;
    }
    Call failed = calls.get((int) block.word(FAILED_CALL));
    CoSimulation instance = instances.get(failed.model());
    if (failed.routine().equals(instance.doStep)) {
      instance.halt(status);
    } else {
      failed.routine().check(status);
    }
    return failed.model();
  }

  @Override
  public int completed() {
    return completed;
  }

  private void addStage(int model, Binding.Stepping.Member member, Wiring.Stage stage, int stride) {
    CoSimulation instance = instances.get(model);
    Port inputs = Port.setting(instance.component, member.inputs());
    for (Port.Group group : inputs.groups) {
      long sources = cells(group, i -> stage.inputs().get(i).source());
      addTransfer(model, SET, group, sources, cells(group, i -> stage.inputs().get(i).addend()));
    }
    addCall(model, instance.doStep, DO_STEP, instance.subSteps, 0, 0, 0, 0);
    for (Port.Group group : Port.getting(instance.component, member.outputs()).groups) {
      addTransfer(model, GET, group, cells(group, i -> stride + stage.firstOutput() + i), 0);
    }
  }

  private void addTransfer(int model, int verb, Port.Group group, long cells, long addends) {
    int kind =
        switch (group.type) {
          case REAL -> verb;
          case BOOLEAN -> verb + 2;
          default -> verb + 1;
        };
    long references = group.references.address;
    addCall(
        model,
        group.routine,
        kind,
        group.positions.length,
        references,
        group.values.address,
        cells,
        addends);
  }

  private void addCall(int model, Routine routine, long... rest) {
    Component component = instances.get(model).component;
    calls.add(new Call(model, routine));
    callWords.add(routine.address).add(component.address()).add(component.instanceStatusAddress());
    LongStream.of(rest).forEach(callWords);
  }

  private long cells(Port.Group group, IntUnaryOperator cellOfPosition) {
    return owner.integers(IntStream.of(group.positions).map(cellOfPosition).toArray()).address;
  }

  private Buffer words(long... values) {
    Buffer buffer = owner.allocate(values.length);
    buffer.pointer.write(0, values, 0, values.length);
    return buffer;
  }
}
