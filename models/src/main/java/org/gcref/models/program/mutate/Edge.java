package org.gcref.models.program.mutate;

import java.util.List;
import java.util.stream.Stream;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.Feature;

/** The ways in which a collector can come to an object. Each has its own code there, and may want the object elsewhere. */
enum Edge {
    SLOT(null, null),
    FIELD(null, null),
    LIST_HEAD(null, null),
    INDIRECTION(null, null),
    OLD_FIELD("mutable 1 0", null),
    OLD_THUNK("thunk", null),
    STABLE_POINTER(null, Feature.STABLE_POINTERS),
    WEAK_VALUE(null, Feature.WEAK_POINTERS);

    private final @Nullable String oldHolder;
    private final @Nullable Feature feature;

    Edge(@Nullable String oldHolder, @Nullable Feature feature) {
        this.oldHolder = oldHolder;
        this.feature = feature;
    }

    /** One that the collector supports, and seldom one that is a feature. */
    static Edge any(ProgramWriter out) {
        boolean features = out.oneIn(3);
        return out.oneOf(Stream.of(values())
                .filter(edge -> edge.feature == null || (features && out.has(edge.feature)))
                .toList());
    }

    /** What has to be allocated, and to grow old, before the object is there. */
    List<String> preparation(String holder) {
        return oldHolder == null ? List.of() : List.of(holder + " = " + oldHolder);
    }

    /**
     * Makes a variable lead to an object, and returns the fields that a path takes from there.
     *
     * @param likeIt a constructor for its neighbours
     */
    String write(ProgramWriter out, String holder, String object, String likeIt) {
        switch (this) {
            case SLOT -> out.write(holder + " = " + object);
            case FIELD -> out.write(holder + " = mutable 1 0", holder + ".0 = " + object);
            case LIST_HEAD -> {
                return list(out, holder, object, likeIt);
            }
            case INDIRECTION -> out.write(holder + " = thunk");
            case OLD_FIELD -> out.write(holder + ".0 = " + object);
            case OLD_THUNK -> {}
            case STABLE_POINTER -> out.write(holder + " = mutable 0 1", holder + ":0 = stable " + object);
            case WEAK_VALUE ->
                out.write("f = mutable 0 0", holder + " = weak f " + object, holder + " = immutable f " + holder);
        }
        return this == FIELD || this == OLD_FIELD ? ".0" : "";
    }

    /** Whether it leads there only once its holder is updated. That comes last, or no pointer would go through it. */
    boolean isThunk() {
        return this == INDIRECTION || this == OLD_THUNK;
    }

    private static String list(ProgramWriter out, String holder, String object, String likeIt) {
        int cells = 2 + out.random.nextInt(3);
        int at = out.random.nextInt(cells);
        for (int cell = cells - 1; cell >= 0; cell--) {
            out.write("f = " + (cell == at ? object : likeIt), holder + " = immutable f " + holder);
        }
        return ".1".repeat(at) + ".0";
    }
}
