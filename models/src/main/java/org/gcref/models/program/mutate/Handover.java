package org.gcref.models.program.mutate;

import java.util.ArrayList;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.Feature;

/**
 * The ways in which a mutator can leave an object where a collector or another thread finds it. Each needs a barrier and a
 * release of its own. They use the array {@code a} and the thunk {@code b}, hand over {@code c}, and overwrite {@code d}.
 */
enum Handover {
    STORE(2, null),
    UPDATE(2, null),
    SWAP(2, Feature.COMPARE_AND_SWAP),
    COPY(2, Feature.BULK_COPY),
    STABLE_POINTER(1, Feature.STABLE_POINTERS),
    SPARK(1, Feature.SPARKS),
    WEAK_VALUE(1, Feature.WEAK_POINTERS);

    private final int weight;
    private final @Nullable Feature feature;

    Handover(int weight, @Nullable Feature feature) {
        this.weight = weight;
        this.feature = feature;
    }

    /** Makes the array, with so many fields, and the thunk. */
    static void prepare(ProgramWriter out, long width) {
        out.write("a = mutable " + width + " 1", "b = thunk : 1");
        if (out.oneIn(3)) {
            out.age();
        }
    }

    /** One that the collector supports. */
    static Handover any(ProgramWriter out) {
        List<Handover> all = new ArrayList<>();
        for (Handover way : values()) {
            all.addAll(out.weighted(way, way.weight, way.feature));
        }
        return out.oneOf(all);
    }

    /** Leaves {@code c}, at an index of the array if it uses that. */
    void put(ProgramWriter out, long index, long width) {
        String field = "a." + index;
        switch (this) {
            case STORE -> out.write(field + " = c");
            case UPDATE -> out.write("update b c");
            case SWAP -> out.write("d = cas " + field + " null c");
            case COPY ->
                out.write("d = mutable " + width + " 0", "d." + index + " = c", "copy " + width + " from d.0 to a.0");
            case STABLE_POINTER -> out.write("a:0 = stable c");
            case SPARK -> out.write("spark c");
            case WEAK_VALUE -> out.write("d = weak a c", field + " = d");
        }
    }

    /** Fetches into {@code c} what has been left. */
    void take(ProgramWriter out, long index) {
        out.write(
                switch (this) {
                    case STORE, SWAP, COPY -> "c = a." + index;
                    case UPDATE -> "c = b";
                    case STABLE_POINTER -> "c = lookup a:0";
                    case SPARK -> "c = take spark";
                    case WEAK_VALUE -> "c = deref a." + index;
                });
    }
}
