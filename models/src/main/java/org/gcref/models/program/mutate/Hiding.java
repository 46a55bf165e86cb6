package org.gcref.models.program.mutate;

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
        width = out.oneIn(2) ? 2 : out.scale + out.random.nextLong(out.scale);
    }

    void write() {
        Handover.prepare(out, width);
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
            out.write("repeat " + (width + 2L * depth + 8), "collect step", "end");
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
            Handover.any(out).put(out, out.index(width), width);
            out.write("drop c d");
        }
        out.write("end", "collect minor");
    }
}
