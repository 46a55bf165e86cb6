package org.gcref.models.harness.instrument;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.gcref.models.machine.Probes;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;

/** Puts calls of {@link Probes} in one method. They add no branch, so its stack map frames stay true. */
final class MethodInstrumenter {
    private static final String PROBES = Probes.class.getName().replace('.', '/');
    private static final int LESS = 1;
    private static final int EQUAL = 2;
    private static final int GREATER = 4;

    /** The outcomes on which each of the six conditional jumps is taken, in the order of their opcodes. */
    private static final int[] JUMPS = {EQUAL, LESS | GREATER, LESS, EQUAL | GREATER, GREATER, LESS | EQUAL};

    private final ClassNode type;
    private final MethodNode method;
    private final InsnList code;
    private final int firstId;
    private final List<MethodProbes.Probe> probes = new ArrayList<>();
    private final List<MethodProbes.Block> blocks = new ArrayList<>();
    private final Map<Integer, String> sites = new HashMap<>();
    private final NavigableSet<Integer> lines = new TreeSet<>();
    private int line;

    /** An instrumenter that numbers its probes from {@code firstId}. */
    MethodInstrumenter(ClassNode type, MethodNode method, int firstId) {
        this.type = type;
        this.method = method;
        this.firstId = firstId;
        code = method.instructions;
    }

    /** The path of a class's source below the root of the packages. */
    static String fileOf(ClassNode type) {
        return type.name.substring(0, type.name.lastIndexOf('/') + 1) + type.sourceFile;
    }

    void muteInitialiser() {
        for (AbstractInsnNode instruction : code.toArray()) {
            if (instruction.getOpcode() == Opcodes.RETURN) {
                code.insertBefore(instruction, call("unmute", "()V"));
            }
        }
        code.insert(call("mute", "()V"));
    }

    /**
     * Instruments the method.
     *
     *
     * @param changed whether each block on a line gets a probe
     */
    MethodProbes instrument(CallGraph calls, IntPredicate changed) {
        int fingerprint = Bytecode.fingerprint(type, method);
        Set<Long> boundaries = Bytecode.boundaries(method);
        // What the judges run says nothing of the collector, and is most of what runs.
        boolean quiet = Bytecode.forwards(method) || calls.onlyPeeks(type, method);
        Set<AbstractInsnNode> cases = new HashSet<>();
        Set<AbstractInsnNode> leaders = new HashSet<>();
        AbstractInsnNode[] original = code.toArray();
        for (AbstractInsnNode instruction : original) {
            findBlocks(instruction, cases, leaders);
        }
        // A method with a branch is seen to run by that.
        (Stream.of(original).anyMatch(JumpInsnNode.class::isInstance) ? leaders : cases)
                .add(Bytecode.first(original[0]));
        for (AbstractInsnNode instruction : original) {
            line = instruction instanceof LineNumberNode number ? number.line : line;
            boolean block = changed.test(line) && (leaders.contains(instruction) || cases.contains(instruction));
            if (block || (cases.contains(instruction) && !quiet)) {
                InsnList reach = probe("reach", "(I)V", 0);
                if (block) {
                    MethodProbes.Block added = new MethodProbes.Block(Probes.newBlock(), line);
                    blocks.add(added);
                    reach.add(new LdcInsnNode(added.number()));
                    reach.add(call("enter", "(I)V"));
                }
                // A frame names an object that is not yet made by the label just before its NEW.
                if (instruction.getOpcode() == Opcodes.NEW) {
                    code.insert(instruction, reach);
                } else {
                    code.insertBefore(instruction, reach);
                }
            }
            if (instruction instanceof MethodInsnNode called && !quiet && calls.mayUseMachine(called)) {
                site(called);
            } else if (!quiet) {
                comparison(instruction);
            }
        }
        return new MethodProbes(type.name, fileOf(type), fingerprint, lines, boundaries, probes, blocks, sites);
    }

    private void findBlocks(AbstractInsnNode instruction, Set<AbstractInsnNode> cases, Set<AbstractInsnNode> leaders) {
        if (instruction instanceof LineNumberNode number) {
            lines.add(number.line);
            leaders.add(Bytecode.first(number));
        } else if (instruction instanceof JumpInsnNode jump) {
            leaders.add(Bytecode.first(jump.label));
            leaders.add(Bytecode.first(jump.getNext() == null ? jump : jump.getNext()));
        } else if (instruction instanceof TableSwitchInsnNode table) {
            table.labels.forEach(label -> cases.add(Bytecode.first(label)));
        } else if (instruction instanceof LookupSwitchInsnNode lookup) {
            lookup.labels.forEach(label -> cases.add(Bytecode.first(label)));
        }
    }

    private void site(MethodInsnNode called) {
        String name = type.name.substring(type.name.lastIndexOf('/') + 1) + "." + Bytecode.plainName(method.name) + "+"
                + (lines.isEmpty() ? 0 : line - lines.first());
        sites.put(MethodProbes.siteKey(name), name);
        code.insertBefore(called, new LdcInsnNode(MethodProbes.siteKey(name)));
        code.insertBefore(called, call("call", "(I)V"));
        code.insert(called, call("returned", "()V"));
    }

    private void comparison(AbstractInsnNode instruction) {
        int opcode = instruction.getOpcode();
        AbstractInsnNode previous = instruction.getPrevious();
        if (opcode >= Opcodes.IFEQ
                && opcode <= Opcodes.IFLE
                && previous != null
                && previous.getOpcode() == Opcodes.LCMP) {
            code.insertBefore(previous, probe("compare", "(JJI)I", JUMPS[opcode - Opcodes.IFEQ]));
            code.remove(previous);
        } else if (opcode >= Opcodes.IFEQ && opcode <= Opcodes.IFLE) {
            compare(instruction, "(III)V", JUMPS[opcode - Opcodes.IFEQ], Opcodes.DUP, Opcodes.ICONST_0);
        } else if (opcode >= Opcodes.IF_ICMPEQ && opcode <= Opcodes.IF_ICMPLE) {
            compare(instruction, "(III)V", JUMPS[opcode - Opcodes.IF_ICMPEQ], Opcodes.DUP2);
        } else if (opcode == Opcodes.IFNULL || opcode == Opcodes.IFNONNULL) {
            compare(instruction, "(Ljava/lang/Object;Ljava/lang/Object;I)V", 0, Opcodes.DUP, Opcodes.ACONST_NULL);
        } else if (opcode == Opcodes.IF_ACMPEQ || opcode == Opcodes.IF_ACMPNE) {
            compare(instruction, "(Ljava/lang/Object;Ljava/lang/Object;I)V", 0, Opcodes.DUP2);
        } else if (instruction instanceof MethodInsnNode called
                && (called.owner + called.name + called.desc).matches("java/lang/Math(min|max)\\(II\\)I")) {
            compare(instruction, "(III)V", LESS, Opcodes.DUP2);
        }
    }

    private void compare(AbstractInsnNode instruction, String descriptor, int jumps, int... operands) {
        for (int operand : operands) {
            code.insertBefore(instruction, new InsnNode(operand));
        }
        code.insertBefore(instruction, probe("compare", descriptor, jumps));
    }

    private InsnList probe(String name, String descriptor, int jumps) {
        InsnList probe = new InsnList();
        probe.add(new LdcInsnNode(firstId + probes.size()));
        probe.add(call(name, descriptor));
        probes.add(new MethodProbes.Probe(firstId + probes.size(), line, jumps));
        return probe;
    }

    private static MethodInsnNode call(String name, String descriptor) {
        return new MethodInsnNode(Opcodes.INVOKESTATIC, PROBES, name, descriptor, false);
    }
}
