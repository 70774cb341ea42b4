package org.ngrcfmi.twin.internal;

import java.lang.invoke.MethodHandles;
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
  /** The JIT ignores long methods, so one holds at most this many operations and terms. */
  private static final int STATEMENTS_PER_METHOD = 240;

  /** Sums are taken in groups of this many signals, which fit the registers. */
  private static final int GROUP = 8;

  private static final String NAME = Type.getInternalName(Kernel.class) + "Code";
  private static final String RUN = "([D[D[D)V";
  private static final int SLOTS = 0;
  private static final int WEIGHTS = 1;
  private static final int CHANGE = 2;
  private static final int FIRST_SUM = 3;

  private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
  private final FeatureProgram program;
  private final int signals;
  private int methods;
  private int operationsDone;

  private KernelCompiler(FeatureProgram program, int signals) {
    this.program = program;
    this.signals = signals;
  }

  static Kernel compile(FeatureProgram program, int signals) {
    try {
      byte[] code = new KernelCompiler(program, signals).write();
      Class<?> type = MethodHandles.lookup().defineHiddenClass(code, true).lookupClass();
      return type.asSubclass(Kernel.class).getDeclaredConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("a twin's step could not be compiled", e);
    }
  }

  private byte[] write() {
    String[] interfaces = {Type.getInternalName(Kernel.class)};
    writer.visit(Opcodes.V17, Opcodes.ACC_FINAL, NAME, null, "java/lang/Object", interfaces);
    for (int first = 0; first < signals; first += GROUP) {
      for (int feature = 0; feature < program.features(); ) {
        feature = writePart(feature, first, Math.min(GROUP, signals - first));
      }
    }
    MethodVisitor run = writer.visitMethod(Opcodes.ACC_PUBLIC, "run", RUN, null, null);
    for (int part = 0; part < methods; part++) {
      for (int argument = 1; argument <= 3; argument++) {
        run.visitVarInsn(Opcodes.ALOAD, argument);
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

  /** Writes a method for some features from {@code feature} on, and returns the next one. */
  private int writePart(int feature, int firstSignal, int sums) {
    MethodVisitor code =
        writer.visitMethod(Opcodes.ACC_STATIC, "part" + methods++, RUN, null, null);
    for (int s = 0; s < sums; s++) {
      load(code, CHANGE, firstSignal + s);
      code.visitVarInsn(Opcodes.DSTORE, FIRST_SUM + 2 * s);
    }
    int statements = 0;
    int next = feature;
    while (next < program.features() && statements < STATEMENTS_PER_METHOD) {
      if (program.slotOf(next) > program.variables() + operationsDone) {
        writeOperation(code);
        statements++;
      } else {
        writeTerms(code, next++, firstSignal, sums);
        statements += sums;
      }
    }
    for (int s = 0; s < sums; s++) {
      element(code, CHANGE, firstSignal + s);
      code.visitVarInsn(Opcodes.DLOAD, FIRST_SUM + 2 * s);
      code.visitInsn(Opcodes.DASTORE);
    }
    end(code);
    return next;
  }

  private void writeOperation(MethodVisitor code) {
    FeatureProgram.Operation operation = program.operation(operationsDone++);
    element(code, SLOTS, program.variables() + operationsDone);
    load(code, SLOTS, operation.left());
    load(code, SLOTS, operation.right());
    code.visitInsn(operation.sum() ? Opcodes.DADD : Opcodes.DMUL);
    code.visitInsn(Opcodes.DASTORE);
  }

  private void writeTerms(MethodVisitor code, int feature, int firstSignal, int sums) {
    for (int s = 0; s < sums; s++) {
      code.visitVarInsn(Opcodes.DLOAD, FIRST_SUM + 2 * s);
      load(code, WEIGHTS, feature * signals + firstSignal + s);
      load(code, SLOTS, program.slotOf(feature));
      code.visitInsn(Opcodes.DMUL);
      code.visitInsn(Opcodes.DADD);
      code.visitVarInsn(Opcodes.DSTORE, FIRST_SUM + 2 * s);
    }
  }

  private static void load(MethodVisitor code, int array, int index) {
    element(code, array, index);
    code.visitInsn(Opcodes.DALOAD);
  }

  private static void element(MethodVisitor code, int array, int index) {
    code.visitVarInsn(Opcodes.ALOAD, array);
    if (index <= Short.MAX_VALUE) {
      code.visitIntInsn(Opcodes.SIPUSH, index);
    } else {
      code.visitLdcInsn(index);
    }
  }

  private static void end(MethodVisitor code) {
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(0, 0);
  }
}
