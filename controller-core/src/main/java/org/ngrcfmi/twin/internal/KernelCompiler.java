package org.ngrcfmi.twin.internal;

import static org.ngrcfmi.twin.internal.KernelMethod.CONSTANTS;
import static org.ngrcfmi.twin.internal.KernelMethod.NEXT;
import static org.ngrcfmi.twin.internal.KernelMethod.VARIABLES;

import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Writes a feature program as straight-line bytecode, which the JIT turns into the same arithmetic
 * as the interpreter's without its loops and index tables. The class is hidden, so it is unloaded
 * with its program.
 */
final class KernelCompiler {
  /** Sums are taken in groups of this many signals, which fit the registers. */
  private static final int GROUP = 8;

  /** A feature is computed this many features before its terms, so that they need not wait. */
  private static final int AHEAD = 4;

  private static final int TERMS_PER_FENCE = 8;

  private static final String NAME = Type.getInternalName(Kernel.class) + "Code";
  private static final String RUN = "([D[D[D[D)V";

  private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
  private final FeatureProgram program;
  private final int signals;

  /** For each slot, the last operation and the last feature that read it, or -1. */
  private final int[] lastOperation;

  private final int[] lastFeature;

  private KernelMethod method;
  private int methods;
  private int operation;
  private int feature;
  private int firstSignal;

  private KernelCompiler(FeatureProgram program, int signals) {
    this.program = program;
    this.signals = signals;
    lastOperation = new int[program.slots()];
    Arrays.fill(lastOperation, -1);
    lastFeature = lastOperation.clone();
    for (int i = 0; i < program.operations(); i++) {
      lastOperation[program.operation(i).left()] = i;
      lastOperation[program.operation(i).right()] = i;
    }
    for (int f = 0; f < program.features(); f++) {
      lastFeature[program.slotOf(f)] = f;
    }
    String[] interfaces = {Type.getInternalName(Kernel.class)};
    writer.visit(Opcodes.V17, Opcodes.ACC_FINAL, NAME, null, "java/lang/Object", interfaces);
    method = newMethod();
  }

  static Kernel compile(FeatureProgram program, int signals) {
    try {
      byte[] code = new KernelCompiler(program.inOrderOfUse(), signals).write();
      Class<?> type = MethodHandles.lookup().defineHiddenClass(code, true).lookupClass();
      return type.asSubclass(Kernel.class).getDeclaredConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("a twin's step could not be compiled", e);
    }
  }

  private byte[] write() {
    for (int v = 0; v < program.variables(); v++) {
      writeScaling(v);
    }
    for (; firstSignal < signals; firstSignal += GROUP) {
      writeGroup(Math.min(firstSignal + GROUP, signals));
    }
    method.end();
    MethodVisitor run = writer.visitMethod(Opcodes.ACC_PUBLIC, "run", RUN, null, null);
    for (int part = 0; part < methods; part++) {
      for (int argument = VARIABLES; argument <= NEXT; argument++) {
        run.visitVarInsn(Opcodes.ALOAD, 1 + argument);
      }
      run.visitMethodInsn(Opcodes.INVOKESTATIC, NAME, "part" + part, RUN, false);
    }
    end(run);
    MethodVisitor constructor = writer.visitMethod(0, "<init>", "()V", null, null);
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
    end(constructor);
    return writer.toByteArray();
  }

  private void writeScaling(int variable) {
    makeRoom();
    method.pushElement(VARIABLES, variable);
    if (program.scales(variable)) {
      int centre = signals * program.features() + 2 * variable;
      method.pushElement(CONSTANTS, centre);
      method.instruction(Opcodes.DSUB);
      method.pushElement(CONSTANTS, centre + 1);
      method.instruction(Opcodes.DMUL);
    }
    method.popSlot(1 + variable);
    method.save(1 + variable);
  }

  private void writeGroup(int endSignal) {
    int unfenced = 0;
    for (feature = 0; feature < program.features(); feature++) {
      for (int f = feature; f <= feature + AHEAD && f < program.features(); f++) {
        while (program.variables() + operation < program.slotOf(f)) {
          writeOperation();
        }
      }
      makeRoom();
      for (int signal = firstSignal; signal < endSignal; signal++) {
        writeTerm(signal);
      }
      unfenced += endSignal - firstSignal;
      if (unfenced >= TERMS_PER_FENCE) {
        method.fence(feature * signals + firstSignal);
        unfenced = 0;
      }
    }
    makeRoom();
    for (int signal = firstSignal; signal < endSignal; signal++) {
      method.pushPlace(NEXT, signal);
      method.pushElement(VARIABLES, signal);
      method.pushSlot(program.slots() + signal);
      method.instruction(Opcodes.DADD);
      method.instruction(Opcodes.DASTORE);
    }
  }

  private void writeOperation() {
    makeRoom();
    FeatureProgram.Operation next = program.operation(operation++);
    method.pushSlot(next.left());
    method.pushSlot(next.right());
    method.instruction(next.sum() ? Opcodes.DADD : Opcodes.DMUL);
    method.popSlot(program.variables() + operation);
  }

  /** A signal's sum lives in a slot after the program's own. */
  private void writeTerm(int signal) {
    int sum = program.slots() + signal;
    if (feature == 0) {
      method.instruction(Opcodes.DCONST_0);
    } else {
      method.pushSlot(sum);
    }
    method.pushElement(CONSTANTS, feature * signals + signal);
    if (program.slotOf(feature) != FeatureProgram.Builder.ONE) {
      method.pushSlot(program.slotOf(feature));
      method.instruction(Opcodes.DMUL);
    }
    method.instruction(Opcodes.DADD);
    method.popSlot(sum);
  }

  private boolean neededLater(int slot) {
    if (slot >= program.slots()) {
      return slot >= program.slots() + firstSignal;
    }
    int firstFeatureToCome = firstSignal + GROUP < signals ? 0 : feature;
    return lastOperation[slot] >= operation || lastFeature[slot] >= firstFeatureToCome;
  }

  private void makeRoom() {
    if (method.isFull()) {
      method.end();
      method = newMethod();
    }
  }

  private KernelMethod newMethod() {
    MethodVisitor code =
        writer.visitMethod(Opcodes.ACC_STATIC, "part" + methods++, RUN, null, null);
    return new KernelMethod(code, this::neededLater);
  }

  private static void end(MethodVisitor code) {
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(0, 0);
  }
}
