package org.gcref.models.program.mutate;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.gcref.spec.Feature;
import org.gcref.spec.Kind;

/**
 * A small graph with every kind of object and edge, of which the program then lets most go. Single steps leave nearly
 * everything under a variable, and so seldom make an object that only a weak value, a finaliser or an update keeps.
 */
final class Tangle {
    private final ProgramWriter out;
    private final Map<Kind, List<String>> byKind = new EnumMap<>(Kind.class);
    private final List<String> all = new ArrayList<>();

    Tangle(ProgramWriter out) {
        this.out = out;
    }

    void write() {
        add(Kind.MUTABLE, "mutable 1 0");
        boolean weak = out.has(Feature.WEAK_POINTERS) && !out.oneIn(3);
        for (int steps = 4 + out.random.nextInt(14); steps > 0; steps--) {
            switch (out.random.nextInt(weak ? 13 : 10)) {
                case 0, 1 -> add(Kind.MUTABLE, "mutable 1 " + out.size());
                case 2 -> add(Kind.IMMUTABLE, "immutable " + (out.oneIn(2) ? any() + " " : "") + any());
                case 3 -> add(Kind.THUNK, "thunk " + (out.oneIn(2) ? any() : ""));
                case 4, 5 -> forward();
                case 6, 7 -> out.write(any(Kind.MUTABLE) + ".0 = " + any());
                case 8 ->
                    out.write(
                            out.has(Feature.FINALISERS) && out.oneIn(2)
                                    ? "finalise " + any(Kind.MUTABLE)
                                    : "update " + any(Kind.THUNK) + " " + any());
                case 9 -> out.write(out.oneIn(2) ? "collect minor" : "update " + any(Kind.THUNK) + " " + any());
                default -> add(Kind.WEAK, reference());
            }
        }
        for (int rounds = 1 + out.random.nextInt(2); rounds > 0; rounds--) {
            List<String> weaks = byKind.getOrDefault(Kind.WEAK, List.of());
            out.write("drop f "
                    + String.join(
                            " ",
                            all.stream()
                                    .filter(name -> out.oneIn(4) == weaks.contains(name))
                                    .toList()));
            if (out.has(Feature.SOFT_REFERENCES) && !weaks.isEmpty() && out.oneIn(4)) {
                out.exhaust();
            }
            out.collect();
            if (out.oneIn(2)) {
                out.write("repeat " + (1 + out.random.nextInt(100)), "f = mutable 0 " + out.size(), "end");
            }
        }
    }

    private String reference() {
        if (out.has(Feature.SOFT_REFERENCES) && out.oneIn(6)) {
            return "soft " + any();
        }
        if (out.has(Feature.PHANTOM_REFERENCES) && out.oneIn(6)) {
            return "phantom " + any();
        }
        return "weak " + any(out.has(Feature.THUNK_KEYS) && out.oneIn(4) ? Kind.THUNK : Kind.MUTABLE) + " " + any();
    }

    /** A thunk that is updated at once, so that what points to it later points through it. */
    private void forward() {
        String value = any();
        out.write("update " + add(Kind.THUNK, "thunk") + " " + value);
    }

    private String add(Kind kind, String constructor) {
        String name = "n" + all.size();
        out.write(name + " = " + constructor);
        all.add(name);
        byKind.computeIfAbsent(kind, absent -> new ArrayList<>()).add(name);
        return name;
    }

    private String any() {
        return out.oneIn(3) ? all.get(all.size() - 1) : out.oneOf(all);
    }

    private String any(Kind kind) {
        return out.oneOf(byKind.getOrDefault(kind, all));
    }
}
