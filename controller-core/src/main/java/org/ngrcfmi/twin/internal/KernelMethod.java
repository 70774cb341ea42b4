package org.ngrcfmi.twin.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * The bytecode of one static method with the arguments of {@link Kernel#run}. It keeps the slots
 * that it computes in local variables, and hands them to later methods through the array.
 */
final class KernelMethod {
  static final int VARIABLES = 0;
  static final int CONSTANTS = 1;
  static final int SLOTS = 2;
  static final int NEXT = 3;

  /** The JIT ignores methods of over 8,000 bytes. This leaves room for the longest statement. */
  private static final int MAX_BYTES = 7600;

  private static final int BYTES_PER_HANDOVER = 9;

  private final MethodVisitor code;
  private final IntPredicate neededLater;
  private final Map<Integer, Integer> locals = new LinkedHashMap<>();
  private final Label exit = new Label();

  /** {@code neededLater} tells whether code not yet written reads a slot. */
  KernelMethod(MethodVisitor code, IntPredicate neededLater) {
    this.code = code;
    this.neededLater = neededLater;
  }

  boolean isFull() {
    var here = new Label();
    code.visitLabel(here);
    long handovers = locals.keySet().stream().filter(neededLater::test).count();
    return here.getOffset() + BYTES_PER_HANDOVER * handovers > MAX_BYTES;
  }

  void instruction(int opcode) {
    code.visitInsn(opcode);
  }

  void pushSlot(int slot) {
    Integer local = locals.get(slot);
    if (local == null) {
      pushElement(SLOTS, slot);
    } else {
      code.visitVarInsn(Opcodes.DLOAD, local);
    }
  }

  void popSlot(int slot) {
    locals.putIfAbsent(slot, NEXT + 1 + 2 * locals.size());
    code.visitVarInsn(Opcodes.DSTORE, locals.get(slot));
  }

  void pushElement(int array, int index) {
    pushPlace(array, index);
    code.visitInsn(Opcodes.DALOAD);
  }

  /** Pushes what {@code DASTORE} needs below the value. */
  void pushPlace(int array, int index) {
    code.visitVarInsn(Opcodes.ALOAD, array);
    pushInteger(index);
  }

  void save(int slot) {
    pushPlace(SLOTS, slot);
    pushSlot(slot);
    code.visitInsn(Opcodes.DASTORE);
  }

  /**
   * A branch that is never taken, since constant {@code index} exists. The JIT keeps arithmetic on
   * its side of a branch; in one long block it would take all products first and spill them.
   */
  void fence(int index) {
    code.visitVarInsn(Opcodes.ALOAD, CONSTANTS);
    code.visitInsn(Opcodes.ARRAYLENGTH);
    pushInteger(index);
    code.visitJumpInsn(Opcodes.IF_ICMPEQ, exit);
  }

  void end() {
    locals.keySet().stream().filter(neededLater::test).forEach(this::save);
    code.visitLabel(exit);
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(0, 0);
  }

  private void pushInteger(int value) {
    if (value <= Short.MAX_VALUE) {
      code.visitIntInsn(Opcodes.SIPUSH, value);
    } else {
      code.visitLdcInsn(value);
    }
  }
}
