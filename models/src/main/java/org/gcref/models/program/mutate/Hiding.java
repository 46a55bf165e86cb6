package org.gcref.models.program.mutate;

import java.util.ArrayList;
import java.util.List;
import org.gcref.spec.Feature;

/**
 * A mutator that hides objects from a cycle: it takes the only pointer to one that has not been traced, and puts it where
 * the cycle has been. That is how Wilson's survey says that an object gets lost, and what each barrier is there to prevent.
 */
final class Hiding {
    private final ProgramWriter out;
    private final long width;

    Hiding(ProgramWriter out) {
        this.out = out;
        width = out.oneIn(2) ? 2 : 2 + out.random.nextLong(2 * out.scale);
    }

    void write() {
        out.write("a = mutable " + width + " 1", "b = thunk");
        if (out.oneIn(3)) {
            out.age();
        }
        int objects = 1 + out.random.nextInt(3);
        int depth = 1 + out.random.nextInt(6);
        out.write("far = mutable " + objects + " 0");
        for (int index = 0; index < objects; index++) {
            out.write("far." + index + " = " + out.leaf());
        }
        out.write("repeat " + depth, "far = immutable far", "end");
        // Increments take the cycle past the roots, which otherwise the schedule has to.
        boolean begun = out.has(Feature.INCREMENTS) && !out.oneIn(3);
        if (begun) {
            out.write("repeat " + (1 + out.random.nextInt(depth + 1)), "collect step", "end");
        }
        out.write("thread");
        if (begun) {
            out.write("repeat " + (width + 2 * depth + 8), "collect step", "end");
        } else {
            out.write(out.oneOf("collect", "collect minor"));
        }
        out.write("end", "thread");
        for (int index = 0; index < objects; index++) {
            String field = "far" + ".0".repeat(depth) + "." + index;
            out.lines.addAll(out.oneIn(3) ? List.of("c = " + out.leaf()) : List.of("c = " + field, field + " = null"));
            if (out.oneIn(3)) {
                out.write("c = " + out.holding("c"));
            }
            out.write(put());
            out.write("drop c d");
        }
        out.write("end", "collect minor");
    }

    /** Statements that leave {@code c} with something older. */
    private String[] put() {
        String field = "a." + out.index(width);
        List<String> ways = new ArrayList<>(List.of(field + " = c", "update b c"));
        if (out.has(Feature.COMPARE_AND_SWAP)) {
            ways.add("d = cas " + field + " null c");
        }
        if (out.has(Feature.BULK_COPY)) {
            ways.add("d = mutable %d 0;d.%d = c;copy %1$d from d.0 to a.0".formatted(width, out.index(width)));
        }
        if (out.has(Feature.STABLE_POINTERS) && out.oneIn(2)) {
            ways.add("a:0 = stable c");
        }
        if (out.has(Feature.SPARKS) && out.oneIn(2)) {
            ways.add("spark c");
        }
        if (out.has(Feature.WEAK_POINTERS) && out.oneIn(2)) {
            ways.add("d = weak a c;" + field + " = d");
        }
        return out.oneOf(ways).split(";", -1);
    }
}
