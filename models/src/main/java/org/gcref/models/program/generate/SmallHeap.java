package org.gcref.models.program.generate;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.gcref.spec.Kind;

/**
 * A heap of a few objects, each an immutable object, a mutable object or a thunk with up to two pointers, or else an
 * updated thunk. An object is a number: its form, then its two pointers, as digits in base {@code objects + 2}.
 */
final class SmallHeap {
    private static final List<Kind> KINDS = List.of(Kind.IMMUTABLE, Kind.MUTABLE, Kind.THUNK);
    private static final int UPDATED = KINDS.size();

    /** The pointer digits: no such field, null, and then each object. */
    private static final int ABSENT = 0;

    private static final int NULL = 1;
    private static final int FIRST_OBJECT = 2;

    private final int[] codes;
    private final int base;

    SmallHeap(int[] codes) {
        this.codes = codes;
        base = codes.length + FIRST_OBJECT;
    }

    /** Every number that is an object in a heap of this size. */
    static int[] codes(int objects) {
        SmallHeap digits = new SmallHeap(new int[objects]);
        return IntStream.range(0, (UPDATED + 1) * digits.base * digits.base)
                .filter(code -> digits.form(code) == UPDATED
                        ? digits.pointer(code, 0) >= FIRST_OBJECT && digits.pointer(code, 1) == ABSENT
                        : digits.pointer(code, 0) != ABSENT || digits.pointer(code, 1) == ABSENT)
                .toArray();
    }

    private int form(int code) {
        return code / (base * base);
    }

    private int pointer(int code, int field) {
        return (field == 0 ? code / base : code) % base;
    }

    private int pointers(int code) {
        return pointer(code, 0) == ABSENT ? 0 : pointer(code, 1) == ABSENT ? 1 : 2;
    }

    /** How many updated thunks lie from this object to a real one; more than there are objects if they form a cycle. */
    private int chainLength(int object) {
        int length = 0;
        for (int at = object; form(codes[at]) == UPDATED && length <= codes.length; length++) {
            at = pointer(codes[at], 0) - FIRST_OBJECT;
        }
        return length;
    }

    /** Whether a program can build this: no thunk stands for itself. */
    boolean isPossible() {
        return IntStream.range(0, codes.length).allMatch(object -> chainLength(object) <= codes.length);
    }

    /** Whether moving each object {@code i} to {@code places[i]} gives a heap that comes earlier in the numbering. */
    boolean isLowerWhenRenumbered(int[] places, int[] inverse) {
        for (int place = 0; place < codes.length; place++) {
            int code = codes[inverse[place]];
            int moved = form(code);
            for (int field = 0; field < 2; field++) {
                int digit = pointer(code, field);
                moved = moved * base + (digit < FIRST_OBJECT ? digit : FIRST_OBJECT + places[digit - FIRST_OBJECT]);
            }
            if (moved != codes[place]) {
                return moved < codes[place];
            }
        }
        return false;
    }

    /** The statements that build this heap in the variables o0, o1 and so on. */
    List<String> build() {
        // The garbage makes a sliding collector move everything.
        List<String> lines = new ArrayList<>(List.of("o0 = thunk : 0"));
        List<String> links = new ArrayList<>();
        Set<Integer> awaited = new TreeSet<>();
        for (int object = 0; object < codes.length; object++) {
            int code = codes[object];
            String name = "o" + object;
            // Objects with one pointer get a data word, so that sizes and field offsets differ.
            boolean data = pointers(code) == 1;
            if (form(code) == UPDATED) {
                lines.add(name + " = thunk null");
            } else if (KINDS.get(form(code)) == Kind.MUTABLE) {
                lines.add(name + " = mutable " + pointers(code) + (data ? " 1" : " 0"));
                for (int field = 0; field < pointers(code); field++) {
                    links.add(name + "." + field + " = " + name(pointer(code, field)));
                }
            } else {
                StringBuilder line = new StringBuilder(name + " = " + KINDS.get(form(code)));
                for (int field = 0; field < pointers(code); field++) {
                    int target = pointer(code, field) - FIRST_OBJECT;
                    // A field that cannot be stored to reaches a later object through a thunk.
                    if (target >= object && awaited.add(target)) {
                        lines.add("p" + target + " = thunk");
                        links.add("update p" + target + " o" + target);
                        links.add("drop p" + target);
                    }
                    line.append(' ').append(target >= object ? "p" + target : name(pointer(code, field)));
                }
                lines.add(line + (data ? " : " + (object + 1) : ""));
            }
        }
        lines.addAll(links);
        // The far end of a chain first, or the mutator would skip the links that exist already.
        for (int length = codes.length; length > 0; length--) {
            for (int object = 0; object < codes.length; object++) {
                if (chainLength(object) == length) {
                    lines.add("update o" + object + " " + name(pointer(codes[object], 0)));
                }
            }
        }
        return lines;
    }

    private static String name(int digit) {
        return digit == NULL ? "null" : "o" + (digit - FIRST_OBJECT);
    }
}
