package org.gcref.models.harness.instrument;

import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.gcref.spec.Collector;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;

/** Finds where a collector differs from an earlier build, without the cost of instrumenting it. */
public final class ChangedMethods {
    private ChangedMethods() {}

    /** The lines of each method whose fingerprint is not among those known, as {@code File.java:12-20}. */
    public static List<String> of(Collector collector, Set<Integer> known) {
        CollectorClasses classes = new CollectorClasses(collector.getClass());
        List<String> places = new ArrayList<>();
        try {
            for (String name : classes.reachableFrom(collector.getClass())) {
                ClassNode type = new ClassNode();
                new ClassReader(classes.file(name).orElseThrow()).accept(type, ClassReader.SKIP_FRAMES);
                for (MethodNode method : type.methods) {
                    if (Bytecode.isWritten(type, method) && !known.contains(Bytecode.fingerprint(type, method))) {
                        addPlace(type, method, places);
                    }
                }
            }
        } catch (IllegalArgumentException newerThanAsm) {
            return List.of();
        }
        return places;
    }

    private static void addPlace(ClassNode type, MethodNode method, List<String> places) {
        IntSummaryStatistics lines = Stream.of(method.instructions.toArray())
                .filter(LineNumberNode.class::isInstance)
                .mapToInt(node -> ((LineNumberNode) node).line)
                .summaryStatistics();
        if (lines.getCount() > 0) {
            places.add(type.sourceFile + ":" + lines.getMin()
                    + (lines.getMax() > lines.getMin() ? "-" + lines.getMax() : ""));
        }
    }
}
