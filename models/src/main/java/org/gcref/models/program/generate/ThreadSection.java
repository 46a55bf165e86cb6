package org.gcref.models.program.generate;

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

    static void write(ProgramBuilder builder) {
        if (builder.room() < 2 * FIXTURE_WORDS) {
            builder.dropAll();
        }
        // Racing loads give the general steps nothing to look into. These objects are for that: whatever is in one of
        // the board's fields, and whatever 'lazy' stands for, has a pointer and a data word.
        boolean fixture = builder.room() >= FIXTURE_WORDS;
        if (fixture) {
            List.of(
                            "card = immutable null : 0",
                            "board = mutable 2 1",
                            "board.0 = card",
                            "board.1 = card",
                            "lazy = thunk card : 1",
                            "forced = immutable board : 2")
                    .forEach(builder::write);
        }
        if (builder.oneIn(2)) {
            builder.collect();
        }
        int threads = 2 + builder.below(3);
        long budget = (builder.room() - (fixture ? FIXTURE_WORDS : 0)) / threads;
        Set<Node> shared = new HashSet<>(builder.live());
        int forcer = builder.below(threads);
        for (int thread = 0; thread < threads; thread++) {
            builder.write("thread");
            writeBody(new ProgramBuilder(builder, shared, budget), fixture, fixture && thread == forcer);
            builder.write("end");
        }
        // Only the judge knows how the races ended. It checks the heap at these collections, and then all starts
        // afresh.
        builder.write("collect minor");
        builder.write("collect");
        if (builder.has(Feature.SPARKS)) {
            builder.repeat(3L * threads * MOST_STEPS, "card = take spark");
        }
        builder.write("drop card board lazy forced");
        builder.dropAll();
        new FeatureSteps(builder).forgetFinalisers();
    }

    private static void writeBody(ProgramBuilder builder, boolean fixture, boolean forces) {
        Steps steps = new Steps(builder);
        Patterns patterns = new Patterns(builder);
        int length = 1 + builder.below(MOST_STEPS);
        int forceAt = builder.below(length);
        for (int step = 0; step < length; step++) {
            if (forces && step == forceAt) {
                builder.write("update lazy forced");
            } else if (fixture && builder.oneIn(3)) {
                race(builder);
            } else if (builder.oneIn(5)) {
                patterns.any();
            } else {
                steps.any();
            }
        }
    }

    private static void race(ProgramBuilder builder) {
        int variable = builder.anyVariable();
        String field = "board." + builder.below(2);
        switch (builder.below(builder.has(Feature.SPARKS) ? 9 : 6)) {
            case 0, 1 -> {
                if (builder.spend(CARD_WORDS)) {
                    builder.write("card = immutable " + builder.anyPointer().text() + " : " + builder.datum());
                    builder.write(field + " = card");
                }
            }
            case 5 -> {
                // A thunk stays in its maker's local heap, if there is one, until another thread asks for it.
                if (builder.spend(CARD_WORDS)) {
                    builder.write("card = thunk " + builder.anyPointer().text() + " : " + builder.datum());
                    builder.write(field + " = card");
                    builder.repeat(1 + builder.below(4), "board:0 = board.0:0", "board:0 = board.1:0");
                }
            }
            case 6, 7 ->
                builder.find(node -> true)
                        .ifPresent(object -> builder.repeat(1 + builder.below(3), "spark " + object.text()));
            case 8 -> {
                builder.repeat(1 + builder.below(3), ProgramBuilder.name(variable) + " = take spark");
                builder.set(variable, ProgramBuilder.UNKNOWN);
            }
            case 2 -> builder.write("board:0 = " + (builder.oneIn(2) ? field : "lazy") + ":0");
            case 3 -> builder.write(field + " = " + (builder.oneIn(2) ? "lazy" : "board." + builder.below(2)));
            default -> {
                builder.write(ProgramBuilder.name(variable) + " = " + (builder.oneIn(2) ? field : "lazy") + ".0");
                builder.set(variable, ProgramBuilder.UNKNOWN);
            }
        }
    }
}
