package org.gcref.concurrent.plan.concurrent;

import java.util.ArrayList;
import java.util.List;
import org.gcref.concurrent.barrier.DirtyBits;
import org.gcref.concurrent.memory.Pages;
import org.gcref.concurrent.runtime.mutator.MutatorWorld;
import org.gcref.spec.Addresses;
import org.gcref.spec.Feature;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;
import org.gcref.spec.SettingsException;

/**
 * The options that both collectors have.
 *
 * @param pageWords the size of a page, or 0 to fit it to the heap
 * @param triggerWords the allocation that starts a cycle, or 0 for the collector's own rule
 */
public record ConcurrentSettings(
        boolean concurrent, int pageWords, int cleaningPasses, boolean conditional, int triggerWords) {
    private static final Option MODE = Option.choice(
            "mode", "Whether a cycle runs beside the mutators, or all in one stop.", "concurrent", "stop-the-world");
    private static final Option PAGE_WORDS = Option.number(
                    "page-words",
                    "The words that one dirty bit stands for: a power of two from 8. With 0, it is fitted to the heap.",
                    0,
                    1 << 16,
                    0,
                    8,
                    16,
                    128)
            .whenExplored(Pages.SMALLEST);
    private static final Option CLEANING_PASSES = Option.number(
            "cleaning-passes",
            "The most concurrent passes over the dirty pages before the final stop.",
            0,
            2,
            2,
            2,
            1,
            0);
    private static final Option DIRTYING = Option.choice(
            "dirtying",
            "Whether the barrier fences and skips a bit that is set, or always writes it.",
            "conditional",
            "always");
    private static final Option TRIGGER_WORDS = Option.number(
            "trigger-words",
            "The allocation that starts a cycle, if there is room for it. With 0, it follows the live data.",
            0,
            Addresses.MAX_HEAP_WORDS,
            0,
            1,
            24);

    /** These options, followed by a collector's own. */
    public static List<Option> options(Option... own) {
        List<Option> options = new ArrayList<>(List.of(MODE, PAGE_WORDS, CLEANING_PASSES, DIRTYING, TRIGGER_WORDS));
        options.addAll(List.of(own));
        return List.copyOf(options);
    }

    /** A collector's guarantees, with what these settings add. */
    public Guarantees added(Guarantees own) {
        return MutatorWorld.withFeatures(concurrent ? own.withConcurrentCycles() : own)
                .withFeatures(Feature.INCREMENTS);
    }

    DirtyBits.Mode dirtying() {
        if (!conditional) {
            return DirtyBits.Mode.ALWAYS;
        }
        return concurrent ? DirtyBits.Mode.CONDITIONAL : DirtyBits.Mode.BETWEEN_STOPS;
    }

    public static ConcurrentSettings of(Settings settings) {
        int pageWords = settings.number(PAGE_WORDS);
        if (pageWords != 0 && (pageWords < Pages.SMALLEST || Integer.bitCount(pageWords) != 1)) {
            throw new SettingsException("page-words must be 0 or a power of two from 8, not " + pageWords);
        }
        return new ConcurrentSettings(
                settings.text(MODE).equals("concurrent"),
                pageWords,
                settings.number(CLEANING_PASSES),
                settings.text(DIRTYING).equals("conditional"),
                settings.number(TRIGGER_WORDS));
    }
}
