package org.gcref.models.harness.instrument;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Which of a collector's methods may use the machine, and which only peek at it, as its views and monitors do. */
final class CallGraph {
    private static final String MACHINE = "org/gcref/spec/machine/";

    /** The methods that no other can override. */
    private final Set<String> fixed = new HashSet<>();

    /** Each has a method by its class, name and descriptor, and for a call that may go anywhere by the last two. */
    private final Set<String> using = new HashSet<>();

    private final Set<String> peeking = new HashSet<>();

    private CallGraph(List<ClassNode> types) {
        for (ClassNode type : types) {
            for (MethodNode method : type.methods) {
                int access = method.access | (type.access & Opcodes.ACC_FINAL);
                if ((access & (Opcodes.ACC_FINAL | Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE)) != 0
                        || method.name.equals("<init>")) {
                    fixed.add(type.name + "." + method.name + method.desc);
                }
            }
        }
    }

    static CallGraph of(List<ClassNode> types) {
        CallGraph graph = new CallGraph(types);
        Map<String, Set<String>> callers = new HashMap<>();
        for (ClassNode type : types) {
            for (MethodNode method : type.methods) {
                List<String> names = List.of(type.name + "." + method.name + method.desc, method.name + method.desc);
                for (AbstractInsnNode instruction : method.instructions) {
                    if (instruction instanceof MethodInsnNode call) {
                        callers.computeIfAbsent(graph.target(call), absent -> new HashSet<>())
                                .addAll(names);
                    }
                }
            }
        }
        spread("use", callers, graph.using);
        spread("peek", callers, graph.peeking);
        return graph;
    }

    private static void spread(String from, Map<String, Set<String>> callers, Set<String> reached) {
        for (Deque<String> open = new ArrayDeque<>(List.of(from)); !open.isEmpty(); ) {
            String name = open.remove();
            if (reached.add(name)) {
                open.addAll(callers.getOrDefault(name, Set.of()));
            }
        }
    }

    private String target(MethodInsnNode call) {
        if (call.owner.startsWith(MACHINE) || call.owner.startsWith("java/")) {
            boolean neither = call.owner.startsWith("java/") || call.name.equals("length");
            return neither ? "" : call.name.startsWith("peek") ? "peek" : "use";
        }
        String exact = call.owner + "." + call.name + call.desc;
        return fixed.contains(exact) ? exact : call.name + call.desc;
    }

    boolean mayUseMachine(MethodInsnNode call) {
        return using.contains(target(call));
    }

    boolean onlyPeeks(ClassNode type, MethodNode method) {
        String name = type.name + "." + method.name + method.desc;
        return peeking.contains(name) && !using.contains(name);
    }
}
