package org.gcref.models.harness.instrument;

import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Reads a method's instructions for what does not depend on running them. */
final class Bytecode {
    private static final long SMALLEST_BOUNDARY = 3;
    private static final long LARGEST_BOUNDARY = 1 << 25;

    private Bytecode() {}

    /** The sizes and counts at which its constants, masks, shifts, products and casts might make a difference. */
    static Set<Long> boundaries(MethodNode method) {
        Set<Long> found = new TreeSet<>();
        for (AbstractInsnNode instruction : method.instructions) {
            switch (instruction.getOpcode()) {
                case Opcodes.I2B -> found.addAll(List.of(1L << 7, 1L << 8));
                case Opcodes.I2S, Opcodes.I2C -> found.addAll(List.of(1L << 15, 1L << 16));
                case Opcodes.ISHL, Opcodes.LSHL -> found.addAll(List.of(32L, 64L));
                default -> constant(instruction).ifPresent(value -> found.addAll(suggestedBy(value, instruction)));
            }
        }
        found.removeIf(value -> value < SMALLEST_BOUNDARY || value > LARGEST_BOUNDARY);
        return found;
    }

    private static List<Long> suggestedBy(long value, AbstractInsnNode constant) {
        AbstractInsnNode next = constant.getNext();
        int use = next == null ? Opcodes.NOP : next.getOpcode();
        if (use >= Opcodes.ISHL && use <= Opcodes.LUSHR) {
            return List.of(1L << value, 1L << 31 >> value, 1L << 32 >> value);
        }
        // It may be the left operand of a product, which comes long before the multiplication.
        return List.of(
                Long.bitCount(value + 1) == 1 && value > 3 ? value + 1 : value,
                value > 1 && multiplies(constant) ? (1L << 31) / value : 0);
    }

    private static boolean multiplies(AbstractInsnNode from) {
        AbstractInsnNode next = from;
        while (next != null && next.getOpcode() != Opcodes.IMUL && !(next instanceof LineNumberNode)) {
            next = next.getNext();
        }
        return next != null && next.getOpcode() == Opcodes.IMUL;
    }

    private static OptionalLong constant(AbstractInsnNode instruction) {
        int opcode = instruction.getOpcode();
        if (opcode >= Opcodes.ICONST_0 && opcode <= Opcodes.ICONST_5) {
            return OptionalLong.of((long) opcode - Opcodes.ICONST_0);
        }
        if (instruction instanceof IntInsnNode push && opcode != Opcodes.NEWARRAY) {
            return OptionalLong.of(push.operand);
        }
        return instruction instanceof LdcInsnNode load && (load.cst instanceof Integer || load.cst instanceof Long)
                ? OptionalLong.of(((Number) load.cst).longValue())
                : OptionalLong.empty();
    }

    /** A name without the number that a compiler has given a lambda, which differs from one compiler to the next. */
    static String plainName(String method) {
        return method.startsWith("lambda$") ? method.replaceAll("^lambda\\$(.*)\\$.*", "$1.lambda") : method;
    }

    /** Whether a method has code that somebody wrote, and is no initialiser. */
    static boolean isWritten(ClassNode type, MethodNode method) {
        // The JDK calls an enum's values() once, in whichever run first needs them.
        boolean generated = ((method.access & Opcodes.ACC_SYNTHETIC) != 0 && !method.name.startsWith("lambda$"))
                || ((type.access & Opcodes.ACC_ENUM) != 0 && method.name.equals("values"));
        return method.instructions.size() > 0 && !generated && !method.name.equals("<clinit>");
    }

    /** A hash that changes with what a method does, and not with its place in the file or with the compiler. */
    static int fingerprint(ClassNode type, MethodNode method) {
        int hash = (type.name + plainName(method.name)).hashCode();
        for (AbstractInsnNode instruction : method.instructions) {
            if (instruction.getOpcode() >= 0) {
                hash = 31 * hash + operands(instruction).hashCode();
                hash = 31 * hash + (instruction instanceof MethodInsnNode ? 0 : instruction.getOpcode());
            }
        }
        return hash;
    }

    private static String operands(AbstractInsnNode instruction) {
        if (instruction instanceof MethodInsnNode call) {
            return call.name + call.desc;
        } else if (instruction instanceof FieldInsnNode field) {
            return field.name;
        } else if (instruction instanceof VarInsnNode variable) {
            return Integer.toString(variable.var);
        } else if (instruction instanceof IincInsnNode increment) {
            return increment.var + " " + increment.incr;
        } else if (instruction instanceof JumpInsnNode jump) {
            return Integer.toString(first(jump.label).getOpcode());
        } else if (instruction instanceof InvokeDynamicInsnNode dynamic) {
            return Stream.of(dynamic.bsmArgs)
                    .map(argument -> argument instanceof Handle handle ? plainName(handle.getName()) : "")
                    .collect(Collectors.joining());
        }
        return constant(instruction).toString();
    }

    /** The first real instruction from one on; the last node if there is none. */
    static AbstractInsnNode first(AbstractInsnNode from) {
        AbstractInsnNode at = from;
        while (at.getOpcode() < 0 && at.getNext() != null) {
            at = at.getNext();
        }
        return at;
    }

    /** Whether a method is one line that only passes its arguments and its object's fields on. */
    static boolean forwards(MethodNode method) {
        int lines = 0;
        for (AbstractInsnNode instruction : method.instructions) {
            int opcode = instruction.getOpcode();
            lines += instruction instanceof LineNumberNode && first(instruction).getOpcode() != Opcodes.RETURN ? 1 : 0;
            boolean passes = opcode < 0
                    || instruction instanceof VarInsnNode
                    || instruction instanceof MethodInsnNode
                    || opcode == Opcodes.GETFIELD
                    || opcode == Opcodes.I2L
                    || (opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN);
            if (!passes || lines > 1) {
                return false;
            }
        }
        return true;
    }

    /** The internal names of the classes that a class file mentions. */
    static Set<String> mentions(byte[] file) {
        ClassReader reader = new ClassReader(file);
        Set<String> names = new TreeSet<>();
        char[] buffer = new char[reader.getMaxStringLength()];
        for (int item = 1; item < reader.getItemCount(); item++) {
            int offset = reader.getItem(item);
            // The tag of a class in the constant pool.
            if (offset > 0 && reader.readByte(offset - 1) == 7) {
                names.add(reader.readUTF8(offset, buffer).replaceAll("^\\[+L?|;$", ""));
            }
        }
        return names;
    }
}
