package org.gcref.models.program.mutate;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;

/** A guess at an object, from the statements that made it and stored to it. */
final class Shape {
    final Kind kind;
    final long pointers;
    final long dataWords;

    /** What is known to be in its fields. */
    final Map<Long, Shape> fields = new TreeMap<>();

    /** What it stands for, if it is a thunk that has been updated; or its value, if it is a weak pointer. */
    @Nullable
    Shape value;

    private Shape(Kind kind, long pointers, long dataWords) {
        this.kind = kind;
        this.pointers = pointers;
        this.dataWords = dataWords;
    }

    /** The object that a statement allocates; null if it is no allocation. */
    static @Nullable Shape madeBy(List<String> words) {
        if (words.size() < 3 || !words.get(1).equals("=")) {
            return null;
        }
        return switch (words.get(2)) {
            case "mutable", "pinned" ->
                words.size() < 5 ? null : new Shape(Kind.MUTABLE, number(words.get(3)), number(words.get(4)));
            case "weak" -> new Shape(Kind.WEAK, 0, 0);
            case "soft", "phantom" -> words.size() < 4 ? null : new Shape(Kind.WEAK, 0, 0);
            case "immutable", "thunk" -> {
                int colon = words.contains(":") ? words.indexOf(":") : words.size();
                yield new Shape(
                        words.get(2).equals("thunk") ? Kind.THUNK : Kind.IMMUTABLE,
                        members(words.subList(3, colon)),
                        members(words.subList(Math.min(colon + 1, words.size()), words.size())));
            }
            default -> null;
        };
    }

    private static long members(List<String> list) {
        return list.stream().mapToLong(Shape::copies).sum();
    }

    /** How many members of a list a word stands for. */
    static long copies(String word) {
        int star = word.indexOf('*');
        return star < 0 ? 1 : number(word.substring(star + 1));
    }

    /** A count or an index; 0 for a counter of a loop. */
    static long number(String word) {
        return !word.isEmpty() && word.length() <= 12 && word.chars().allMatch(digit -> digit >= '0' && digit <= '9')
                ? Long.parseLong(word)
                : 0;
    }

    long words() {
        return kind == Kind.WEAK ? Header.WEAK_WORDS : 1 + pointers + dataWords;
    }
}
