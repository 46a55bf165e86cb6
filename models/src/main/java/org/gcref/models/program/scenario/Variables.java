package org.gcref.models.program.scenario;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.gcref.spec.Header;

/** A scenario's variables, which take slots in order of first appearance, and the paths that start from them. */
final class Variables {
    static final int MAX_VARIABLES = 1_000_000;

    private static final Set<String> KEYWORDS = Set.of(
            "heap",
            "mutable",
            "immutable",
            "thunk",
            "update",
            "drop",
            "weak",
            "deref",
            "collect",
            "minor",
            "expect",
            "live",
            "out-of-memory",
            "repeat",
            "thread",
            "end",
            "null");

    private static final String HIDDEN = "<new object>";
    private static final Set<String> NULLS = Set.of("none", "nil", "nullptr");
    private static final String PATH_FORM = "a path is a variable and field numbers, as in x.0.1; x:0 is a data word";

    private final Map<String, Integer> slots = new HashMap<>();
    private final List<String> names = new ArrayList<>();
    private final List<Line> firstUses = new ArrayList<>();
    private final BitSet assigned = new BitSet();

    /** The slot of a variable that is being assigned. */
    int target(Line line, String name) {
        int slot = slot(line, name);
        assigned.set(slot);
        return slot;
    }

    /** The slot for what a statement makes and then stores. It has a name that no variable can have. */
    int hidden(Line line) {
        int slot = slots.containsKey(HIDDEN) ? slots.getOrDefault(HIDDEN, 0) : add(line, HIDDEN);
        assigned.set(slot);
        return slot;
    }

    /** Reads {@code null}, a variable or a path. */
    Operand operand(Line line, String word) {
        if (word.equalsIgnoreCase("null")) {
            return Operand.NULL;
        }
        if (word.indexOf(':') >= 0 || Line.isInteger(word)) {
            throw line.mistake(
                    Line.quote(word) + " is data, but a pointer is wanted here",
                    "a pointer is a variable, a path or null; data words follow a lone ':', as in immutable x : 7");
        }
        int dot = word.indexOf('.');
        if (dot < 0) {
            return new Operand(slot(line, word), List.of());
        }
        List<Integer> fields = new ArrayList<>();
        for (String field : word.substring(dot + 1).split("\\.", -1)) {
            fields.add(index(line, word, field));
        }
        return new Operand(slot(line, word.substring(0, dot)), fields);
    }

    /** Reads a number, or a data word such as {@code x.0:1}. */
    Datum datum(Line line, String word) {
        int colon = word.lastIndexOf(':');
        if (colon < 0) {
            return new Datum(null, line.integer(word, "data is a whole number, or a data word such as x:0"));
        }
        return new Datum(operand(line, word.substring(0, colon)), index(line, word, word.substring(colon + 1)));
    }

    private static int index(Line line, String path, String digits) {
        if (!Line.isDigits(digits)) {
            throw line.mistake(Line.quote(path) + " is not a path", PATH_FORM);
        }
        long index = line.integer(digits, PATH_FORM);
        if (index >= Header.MAX_FIELDS) {
            throw line.mistake(
                    "field " + index + " is out of range", "no object has more than " + Header.MAX_FIELDS + " fields");
        }
        return (int) index;
    }

    private int slot(Line line, String name) {
        Integer known = slots.get(name);
        if (known != null) {
            return known;
        }
        if (KEYWORDS.contains(name.toLowerCase(Locale.ROOT))) {
            throw line.mistake(Line.quote(name) + " is a keyword, not a variable", "choose another name");
        }
        if (!isName(name)) {
            throw line.mistake(
                    Line.quote(name) + " is not a variable's name",
                    "a name is a letter or '_', then letters, digits, '_' and '-'; put white space between words");
        }
        return add(line, name);
    }

    private int add(Line line, String name) {
        if (names.size() == MAX_VARIABLES) {
            throw line.mistake(
                    "there are more than " + MAX_VARIABLES + " variables", "keep objects in a list or an array");
        }
        slots.put(name, names.size());
        names.add(name);
        firstUses.add(line);
        return names.size() - 1;
    }

    private static boolean isName(String name) {
        for (int i = 0; i < name.length(); i = name.offsetByCodePoints(i, 1)) {
            int c = name.codePointAt(i);
            boolean later = Character.isDigit(c) || c == '-' || Character.getType(c) == Character.NON_SPACING_MARK;
            if (!(Character.isLetter(c) || c == '_' || (i > 0 && later))) {
                return false;
            }
        }
        return !name.isEmpty();
    }

    /** The names by slot, once the whole scenario has been read. Unless it is lenient, each must have been assigned. */
    List<String> finish(boolean lenient) {
        int slot = assigned.nextClearBit(0);
        if (slot < names.size() && !lenient) {
            String name = names.get(slot);
            String hint = names.stream()
                    .filter(other -> !other.equals(name) && other.equalsIgnoreCase(name))
                    .map(other -> "names are case-sensitive: did you mean " + Line.quote(other) + "?")
                    .findFirst()
                    .orElse(
                            NULLS.contains(name.toLowerCase(Locale.ROOT))
                                    ? "write '"
                                            + Line.printable(firstUses.get(slot).with(name, "null")) + "'"
                                    : "check its spelling, or write null");
            throw firstUses.get(slot).mistake("variable " + Line.quote(name) + " is assigned nowhere", hint);
        }
        return names;
    }
}
