package org.gcref.models.program.mutate;

import java.util.List;
import org.gcref.spec.Feature;
import org.gcref.spec.Header;

/** The statements for each {@link Dimension}. In them {@code A} is what is built, and {@code B} and {@code C} help. */
final class Fragments {
    /** With more than this, what each costs is kept down. */
    private static final long MANY = 2000;

    private final ProgramWriter out;
    private final long count;
    private final List<String> names;

    Fragments(ProgramWriter out, long count, String built, String first, String second) {
        this.out = out;
        this.count = count;
        names = List.of(built, first, second);
    }

    /** Writes statements, with the count for {@code N}, the last index for {@code L}, and variables for the letters. */
    private void write(String... statements) {
        for (String statement : statements) {
            out.write(statement
                    .replace("A", names.get(0))
                    .replace("B", names.get(1))
                    .replace("C", names.get(2))
                    .replace("N", Long.toString(count))
                    .replace("L", Long.toString(count - 1)));
        }
    }

    private void maybeAge() {
        if (count < MANY * MANY && !out.oneIn(3)) {
            out.age();
        }
    }

    private void maybeCollect() {
        if (!out.oneIn(3)) {
            out.collect();
        }
    }

    /** A table that has been emptied, or nearly, may shrink at the next collection. What is left has to come through that. */
    private void thenUseTheRest(String statement) {
        if (count <= MANY) {
            out.collect();
            write(statement);
        }
    }

    void dataWords() {
        write("A = mutable 1 N");
        // The judges pass quickly over data that is all zero, and the pointer comes after it.
        if (count < MANY * MANY) {
            write("A:L = " + (1 + Math.abs(out.datum() / 2)));
        }
        maybeAge();
        write("B = " + out.leaf(), "A.0 = B", "drop B");
    }

    void fields() {
        write("A = mutable N " + out.random.nextInt(3));
        maybeAge();
        for (String field : List.of("L", Long.toString(out.index(count)), "0")) {
            write("B = " + out.leaf(), "A." + field + " = B");
        }
        write("B = A.L", "drop B");
    }

    void constructedFields() {
        write("B = " + out.leaf(), "C = " + out.leaf());
        write("A = " + out.oneOf("immutable ", "thunk ") + out.oneOf("B*L C", "null*L C", "B C : 7*L"), "drop B C");
    }

    /** A list that takes up so many words, in a few large objects. */
    void heapWords() {
        int pieces = 2 + out.random.nextInt(14);
        write("repeat " + pieces, "B = mutable 1 " + count / pieces, "B.0 = A", "A = B", "end", "drop B");
    }

    void excessWords() {
        for (long width : List.of(Header.MAX_FIELDS + 1L, 1L << 31, 1L << 32)) {
            long size = width + (out.oneIn(2) ? count : out.size());
            write("A = mutable 0 " + size, "B = mutable " + size + " 1");
        }
    }

    void roots() {
        write("B = " + out.leaf(), "unroll N as i", "r$i = " + (count > MANY ? "B" : out.leaf()), "end");
        write("rL = " + out.leaf(), "drop B");
        if (out.oneIn(3)) {
            out.collect();
            write("unroll L as i", "drop r$i", "end");
        }
    }

    void chain() {
        write("B = " + out.leaf(), "repeat N");
        switch (out.random.nextInt(count > MANY ? 3 : 5)) {
            case 0 -> write("A = " + out.holding("A"));
            case 1 -> write("A = " + out.holding(out.oneOf("B A", "A B", "A A")));
            case 2 -> write("B = mutable " + out.oneOf("1 0", "2 1"), "B.0 = A", "A = B");
            default ->
                write(
                        "B = " + out.oneOf(out.leaf(), "immutable B"),
                        "A = " + out.holding(out.oneOf("B A", "A B", "B A B")));
        }
        write("end", "drop B");
    }

    void forcedChain() {
        write(
                "A = " + out.leaf(),
                "repeat N",
                "B = thunk",
                "update B A",
                "A = " + out.holding(out.oneOf("B", "B B")),
                "end",
                "drop B");
    }

    void children() {
        write("A = mutable N 0");
        maybeAge();
        write("unroll N as i", "B = " + out.leaf());
        if (count <= MANY && out.oneIn(2)) {
            write("B = " + out.holding("B"));
        }
        write("A.$i = B", "end", "drop B");
    }

    void remembered() {
        write("drop A", "repeat N", "B = mutable 2 " + (count > MANY ? 0 : out.size()), "B.1 = A", "A = B", "end");
        out.age();
        write("repeat N", "C = " + out.leaf(), "B.0 = C", "B = B.1", "end", "drop B C");
    }

    void updates() {
        write("drop A", "repeat N", "B = thunk", "A = immutable B A", "end");
        maybeAge();
        write("B = A", "repeat N", "C = " + out.leaf(), "update B.0 C", "B = B.1", "end", "drop B C");
    }

    void indirections() {
        write("A = thunk : 1", "C = A");
        maybeAge();
        write("repeat N", "B = thunk : 1", "update C B", "C = B", "end", "drop B C");
    }

    void allocations() {
        // Sizes that are powers of two fill a block to the word.
        String fields = out.oneIn(2) ? "0 " + ((1 << out.random.nextInt(4)) - 1) : out.size() + " " + out.size();
        write("repeat N", "B = mutable " + fields, "end", "drop B");
    }

    void holes(String kind) {
        write("repeat N", "B = " + kind + " 1 " + out.size(), "B.0 = A", "A = B");
        write("B = mutable 1 " + out.size(), "B.0 = C", "C = B", "end");
        maybeCollect();
        write("drop B C");
        maybeCollect();
        if (count <= MANY && out.oneIn(2)) {
            allocations();
        }
    }

    void collections() {
        write("A = mutable 2 1", "B = " + out.leaf(), "A.1 = B", "repeat N");
        if (out.oneIn(2)) {
            write("B = " + out.leaf(), "A.0 = B", "drop B");
        }
        out.collect();
        write("end", "drop B");
    }

    void threads() {
        write("A = mutable N 1", "unroll N as i", "thread", "B = " + out.leaf(), "A.$i = B");
        if (out.has(Feature.SPARKS) && out.oneIn(3)) {
            write("spark B");
        }
        write(out.oneOf("collect minor", "A:0 = 1"), "end", "end");
    }

    void attachments() {
        write("A = mutable 1 1", "repeat N", "thread", "B = " + out.leaf(), "A.0 = B");
        if (count <= MANY && out.has(Feature.SPARKS) && out.oneIn(3)) {
            write("spark B");
        }
        write("end", "end");
    }

    void sparks() {
        boolean abandoned = out.oneIn(3);
        write(
                abandoned ? "thread" : "drop B",
                "repeat N",
                "B = " + out.leaf(),
                "spark B",
                "end",
                abandoned ? "end" : "drop B");
        maybeCollect();
        if (count > MANY || out.oneIn(2)) {
            write("repeat " + out.oneOf("N", "L"), "B = take spark", "end");
            thenUseTheRest("B = take spark");
        }
    }

    /** Each has a key of its own, which the value of the one before or after it may keep. */
    void weakPointers() {
        write("C = mutable 1 0", "key = C", "repeat N", "B = mutable 1 0");
        write("w = weak " + out.oneOf("B C", "C B", "B B", "C A"), "A = immutable w A", "C = B", "end");
        write("drop w B " + out.oneOf("C", "key"));
        maybeCollect();
        write("B = deref A.0", "drop " + out.oneOf("B", "B C key"));
    }

    void finalisers() {
        write("repeat N", "B = mutable 1 1", "finalise B");
        write(out.oneOf("B.0 = A", "B.0 = B", "A = " + out.holding("B A")), "end", "drop B");
        maybeCollect();
        write("drop A");
        maybeCollect();
        if (count > MANY || out.oneIn(2)) {
            write("repeat " + out.oneOf("N", "L"), "B = take finalised", "end");
            thenUseTheRest("B = take finalised");
        }
    }

    void stablePointers() {
        write("A = mutable 0 N", "unroll N as i", "B = " + out.leaf(), "A:$i = stable B", "end", "drop B");
        maybeCollect();
        write("B = lookup A:L");
        if (out.oneIn(2)) {
            write("unroll " + out.oneOf("N", "L") + " as i", "free A:$i", "end", "A:0 = stable A", "B = lookup A:L");
            thenUseTheRest("B = lookup A:L");
        }
    }

    void handleReuses() {
        write("A = mutable 0 2", "A:1 = stable A", "free A:1", "repeat N", "A:0 = stable A", "free A:0", "end");
        write("A:0 = stable A", "B = lookup A:1", "B = lookup A:0");
    }

    /** Young objects at both ends of a range, which goes to an older array and is then shifted within that. */
    void copiedFields() {
        write("A = mutable " + (count + 1) + " 0");
        maybeAge();
        write("B = mutable N 0", "B.0 = " + out.leaf(), "B.L = " + out.leaf(), "copy N from B.0 to A.1", "drop B");
        maybeCollect();
        write("copy N from A.1 to A.0", "A.N = null");
        if (out.oneIn(2)) {
            write("copy N from A.0 to A.1", "A.0 = null");
        }
    }

    /** A pointer goes from one end of an array to the other, in each way that it can be written, while a cycle waits. */
    void increments() {
        long last = 1 + out.boundaries.any(out.random, out.scale * out.scale);
        String from = "A." + (out.oneIn(2) ? last : 0);
        String to = from.equals("A.0") ? "A." + last : "A.0";
        write("A = mutable " + (last + 1) + " 0", from + " = " + out.leaf(), "repeat N", "collect step", "end");
        if (out.has(Feature.BULK_COPY) && out.oneIn(2)) {
            write("copy 1 from " + from + " to " + to);
            write(
                    "B = mutable " + (last + 1) + " 0",
                    "B." + out.index(last) + " = " + out.leaf(),
                    "B." + to.substring(2) + " = " + to);
            write("copy " + (last + 1) + " from B.0 to A.0", "drop B");
        } else {
            write(
                    out.has(Feature.COMPARE_AND_SWAP) && out.oneIn(2)
                            ? "B = cas " + to + " null " + from
                            : to + " = " + from);
        }
        write(from + " = null", "repeat " + (last + 8), "collect step", "end");
    }

    /** A list of hashed objects, with hashed garbage between them, which is hashed again after it has moved. */
    void hashes() {
        String object = "mutable 1 " + (1 + (count > MANY ? 0 : out.size()));
        write("drop A", "repeat N", "B = " + object, "B:0 = hash B", "B.0 = A", "A = B");
        write("B = " + object, "B:0 = hash B", "end", "drop B");
        for (int rounds = count > MANY ? 1 : 2; rounds > 0; rounds--) {
            out.collect();
            write("B = A", "repeat N", "B:0 = hash B", "B = B.0", "end");
        }
    }

    void pins() {
        write(
                "drop A",
                "repeat N",
                "B = mutable 1 " + out.size(),
                "pin B",
                "B.0 = A",
                "A = B",
                "C = " + out.leaf(),
                "end");
        write("drop B C");
        maybeAge();
        write("B = A", "repeat " + out.oneOf("N", "L"), "unpin B", "B = B.0", "end", "drop " + out.oneOf("B", "B A"));
    }

    void nestedPins() {
        write("A = mutable 1 1", "repeat N", "pin A", "end");
        maybeCollect();
        write("repeat L", "unpin A", "end");
        out.collect();
        write("unpin A", "drop A");
    }

    void interiorOffset() {
        write("A = mutable 1 L", "A.0 = " + out.leaf(), "A = ambiguous A N");
        maybeAge();
        write("B = A.0", "drop B");
    }

    /** Words at each address, over objects, holes and the ends of blocks, or else roots that are all ambiguous. */
    void rawRoots() {
        if (out.oneIn(2)) {
            write("unroll N as i", "r$i = " + out.leaf(), "r$i = ambiguous r$i 0", "end");
            return;
        }
        write(
                "A = mutable 1 " + (8 + out.size()),
                "B = " + out.leaf(),
                "A.0 = B",
                "drop " + out.oneOf("A", "B", "A B"));
        maybeCollect();
        write("unroll N as i", "noise $i", "end");
    }

    void softReferences() {
        write(
                "repeat N",
                "B = " + out.leaf(),
                "C = soft B",
                "A = immutable C A",
                "end",
                "drop C" + out.oneOf("", " B"));
        maybeAge();
        out.exhaust();
        write("B = deref A.0");
    }
}
