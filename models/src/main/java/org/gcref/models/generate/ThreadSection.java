package org.gcref.models.generate;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.gcref.reference.Node;
import org.gcref.spec.Feature;

/** Writes a run of thread blocks that share objects, legal under every schedule. */
final class ThreadSection {
    /** The words of the board, its first card, the lazy thunk and the thunk's value. */
    private static final int FIXTURE_WORDS = 4 + 3 + 3 + 3;

    private static final int CARD_WORDS = 3;
    private static final int MOST_STEPS = 12;

    private ThreadSection() {}

    static void write(Draft draft) {
        if (draft.room() < 2 * FIXTURE_WORDS) {
            draft.dropAll();
        }
        // Racing loads give the general steps nothing to look into. These objects are for that: whatever is in one of
        // the board's fields, and whatever 'lazy' stands for, has a pointer and a data word.
        boolean fixture = draft.room() >= FIXTURE_WORDS;
        if (fixture) {
            List.of(
                            "card = immutable null : 0",
                            "board = mutable 2 1",
                            "board.0 = card",
                            "board.1 = card",
                            "lazy = thunk card : 1",
                            "forced = immutable board : 2")
                    .forEach(draft::write);
        }
        if (draft.oneIn(2)) {
            draft.collect();
        }
        int threads = 2 + draft.below(3);
        long budget = (draft.room() - (fixture ? FIXTURE_WORDS : 0)) / threads;
        Set<Node> shared = new HashSet<>(draft.live());
        int forcer = draft.below(threads);
        for (int thread = 0; thread < threads; thread++) {
            draft.write("thread");
            writeBody(new Draft(draft, shared, budget), fixture, fixture && thread == forcer);
            draft.write("end");
        }
        // Only the judge knows how the races ended. It checks the heap at these collections, and then all starts
        // afresh.
        draft.write("collect minor");
        draft.write("collect");
        if (draft.has(Feature.SPARKS)) {
            draft.repeat(3L * threads * MOST_STEPS, "card = take spark");
        }
        draft.write("drop card board lazy forced");
        draft.dropAll();
        new MortalSteps(draft).forgetFinalisers();
    }

    private static void writeBody(Draft draft, boolean fixture, boolean forces) {
        Steps steps = new Steps(draft);
        Patterns patterns = new Patterns(draft);
        int length = 1 + draft.below(MOST_STEPS);
        int forceAt = draft.below(length);
        for (int step = 0; step < length; step++) {
            if (forces && step == forceAt) {
                draft.write("update lazy forced");
            } else if (fixture && draft.oneIn(3)) {
                race(draft);
            } else if (draft.oneIn(5)) {
                patterns.any();
            } else {
                steps.any();
            }
        }
    }

    private static void race(Draft draft) {
        int variable = draft.anyVariable();
        String field = "board." + draft.below(2);
        switch (draft.below(draft.has(Feature.SPARKS) ? 9 : 6)) {
            case 0, 1 -> {
                if (draft.spend(CARD_WORDS)) {
                    draft.write("card = immutable " + draft.anyPointer().text() + " : " + draft.datum());
                    draft.write(field + " = card");
                }
            }
            case 5 -> {
                // A thunk stays in its maker's local heap, if there is one, until another thread asks for it.
                if (draft.spend(CARD_WORDS)) {
                    draft.write("card = thunk " + draft.anyPointer().text() + " : " + draft.datum());
                    draft.write(field + " = card");
                    draft.repeat(1 + draft.below(4), "board:0 = board.0:0", "board:0 = board.1:0");
                }
            }
            case 6, 7 ->
                draft.find(node -> true)
                        .ifPresent(object -> draft.repeat(1 + draft.below(3), "spark " + object.text()));
            case 8 -> {
                draft.repeat(1 + draft.below(3), Draft.name(variable) + " = take spark");
                draft.set(variable, Draft.UNKNOWN);
            }
            case 2 -> draft.write("board:0 = " + (draft.oneIn(2) ? field : "lazy") + ":0");
            case 3 -> draft.write(field + " = " + (draft.oneIn(2) ? "lazy" : "board." + draft.below(2)));
            default -> {
                draft.write(Draft.name(variable) + " = " + (draft.oneIn(2) ? field : "lazy") + ".0");
                draft.set(variable, Draft.UNKNOWN);
            }
        }
    }
}
