package org.gcref.stress.selection;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import org.gcref.models.mutation.patch.PatchedBuild;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Ends the endless loops of faulty collectors that have been judged, whose threads would otherwise keep the cores. */
public final class LoopGuard {
    private static final AtomicInteger CURRENT = new AtomicInteger();

    private LoopGuard() {}

    /** Ends the loops of every build so far, and returns the number for the next. */
    static int next() {
        return CURRENT.incrementAndGet();
    }

    /** A guarded class calls this before each jump backwards. */
    public static void check(int build) {
        if (build != CURRENT.get()) {
            throw new IllegalStateException("this mutant has been judged");
        }
    }

    /** Guards a build's classes, after a change to them. The loops of any earlier build end. */
    static PatchedBuild guarding(PatchedBuild build, BiFunction<String, byte[], byte[]> change) {
        int number = next();
        return build.transforming((name, bytes) -> guard(change.apply(name, bytes), number));
    }

    private static byte[] guard(byte[] bytes, int build) {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        new ClassReader(bytes)
                .accept(
                        new ClassVisitor(Opcodes.ASM9, writer) {
                            @Override
                            public MethodVisitor visitMethod(
                                    int access, String name, String descriptor, String signature, String[] exceptions) {
                                return new Guarded(
                                        super.visitMethod(access, name, descriptor, signature, exceptions), build);
                            }
                        },
                        0);
        return writer.toByteArray();
    }

    private static final class Guarded extends MethodVisitor {
        private final Set<Label> passed = new HashSet<>();
        private final int build;

        Guarded(MethodVisitor writer, int build) {
            super(Opcodes.ASM9, writer);
            this.build = build;
        }

        @Override
        public void visitLabel(Label label) {
            passed.add(label);
            super.visitLabel(label);
        }

        @Override
        public void visitJumpInsn(int opcode, Label label) {
            if (passed.contains(label)) {
                super.visitLdcInsn(build);
                super.visitMethodInsn(
                        Opcodes.INVOKESTATIC, Type.getInternalName(LoopGuard.class), "check", "(I)V", false);
            }
            super.visitJumpInsn(opcode, label);
        }
    }
}
