package org.gcref.concurrent.policy.parallelcopy;

import java.util.List;
import java.util.Locale;
import org.gcref.concurrent.policy.block.PendingBlockSet;
import org.gcref.spec.Addresses;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;
import org.gcref.spec.SettingsException;

/**
 * The settings, and the numbering of spaces that follows from them. Each step of each generation is a <em>space</em>;
 * they are numbered from the nursery, 0, to the oldest generation, which has one step.
 *
 * @param blockWords the size of a block, or 0 to fit it to the heap
 * @param nurseryEach whether {@code nurseryWords} limits each mutator, and not all together
 * @param balancesYoung whether workers share blocks in a collection that is not full
 */
public record ParallelSettings(
        int workers,
        int generations,
        int steps,
        int blockWords,
        int quantum,
        int nurseryWords,
        Forwarding.Strategy claim,
        boolean duplicates,
        boolean eager,
        boolean oldestFirst,
        PendingBlockSet.Order traversal,
        Prefetcher.Mode prefetch,
        boolean nurseryEach,
        boolean balancesYoung) {
    static final int SMALLEST_BLOCK = 8;

    private static final Option WORKERS = Option.number(
            "workers", "The threads that collect, counting the one that asks.", 1, 1024, 2, 1, 2, 2, 3, 4, 5, 6, 7, 8);
    private static final Option GENERATIONS = Option.number("generations", "The generations.", 1, 8, 2, 1, 2, 3, 4);
    private static final Option STEPS =
            Option.number("steps", "The steps in each generation but the oldest.", 1, 8, 2, 1, 3);
    private static final Option BLOCK_WORDS = Option.number(
                    "block-words",
                    "The size of a block: a power of two from 8. With 0, it is fitted to the heap.",
                    0,
                    1 << 16,
                    0,
                    8,
                    16,
                    32)
            .whenExplored(SMALLEST_BLOCK);
    private static final Option QUANTUM = Option.number(
                    "quantum",
                    "The least unscanned words that are worth giving to an idle worker.",
                    1,
                    1 << 16,
                    128,
                    1,
                    2,
                    4)
            .whenExplored(1);
    private static final Option NURSERY_WORDS = Option.number(
            "nursery-words",
            "The most words allocated between collections, in whole blocks. It is never over half of the room left.",
            0,
            Addresses.MAX_HEAP_WORDS,
            Addresses.MAX_HEAP_WORDS,
            0,
            32);
    private static final Option CLAIM = Option.choice(
            "claim",
            "Whether a worker locks an object and then copies it, or copies it and then races.",
            "lock",
            "cas");
    private static final Option DUPLICATE_IMMUTABLES = Option.choice(
            "duplicate-immutables",
            "Copy immutable objects without atomics, while the heap has room for the duplicates that may result.",
            "false",
            "true");
    private static final Option PROMOTION = Option.choice(
            "promotion", "Whether a survivor joins an older immutable parent at once, or only ages.", "eager", "aging");
    private static final Option SCAN = Option.choice(
            "scan", "Whether a worker scans its own blocks first, or the oldest that it can find.", "local", "oldest");
    private static final Option TRAVERSAL = Option.choice(
                    "traversal", "The order in which pending blocks are scanned.", "fifo", "lifo", "random")
            .onlySampled();
    private static final Option PREFETCH = Option.choice(
                    "prefetch",
                    "What is loaded ahead: the children of the next objects while they are scattered, nothing, those"
                            + " children always, the scan block, or to-space.",
                    "adaptive",
                    "none",
                    "fields",
                    "scan",
                    "to-space")
            .onlySampled();
    private static final Option NURSERY = Option.choice(
                    "nursery",
                    "Whether nursery-words is for all mutators together, or for each, so that the first to fill its own"
                            + " stops them all.",
                    "shared",
                    "per-mutator")
            .onlySampled();
    private static final Option LOAD_BALANCING = Option.choice(
                    "load-balancing",
                    "The collections in which workers share work. In the others each takes whole mutators' roots, and"
                            + " keeps what it finds.",
                    "always",
                    "full-only")
            .onlySampled();

    public static List<Option> options() {
        return List.of(
                WORKERS,
                GENERATIONS,
                STEPS,
                BLOCK_WORDS,
                QUANTUM,
                NURSERY_WORDS,
                CLAIM,
                DUPLICATE_IMMUTABLES,
                PROMOTION,
                SCAN,
                TRAVERSAL,
                PREFETCH,
                NURSERY,
                LOAD_BALANCING);
    }

    public static ParallelSettings of(Settings settings) {
        int blockWords = settings.number(BLOCK_WORDS);
        if (blockWords != 0 && (blockWords < SMALLEST_BLOCK || Integer.bitCount(blockWords) != 1)) {
            throw new SettingsException("block-words must be 0 or a power of two from 8, not " + blockWords);
        }
        return new ParallelSettings(
                settings.number(WORKERS),
                settings.number(GENERATIONS),
                settings.number(STEPS),
                blockWords,
                settings.number(QUANTUM),
                settings.number(NURSERY_WORDS),
                settings.text(CLAIM).equals("lock") ? Forwarding.Strategy.LOCK : Forwarding.Strategy.CAS,
                settings.text(DUPLICATE_IMMUTABLES).equals("true"),
                settings.text(PROMOTION).equals("eager"),
                settings.text(SCAN).equals("oldest"),
                PendingBlockSet.Order.valueOf(constant(settings, TRAVERSAL)),
                Prefetcher.Mode.valueOf(constant(settings, PREFETCH)),
                settings.text(NURSERY).equals("per-mutator"),
                settings.text(LOAD_BALANCING).equals("always"));
    }

    private static String constant(Settings settings, Option option) {
        return settings.text(option).toUpperCase(Locale.ROOT).replace('-', '_');
    }

    static List<Option> oneSpaceOptions() {
        return List.of(WORKERS, BLOCK_WORDS, QUANTUM, CLAIM);
    }

    /** The tuning of a heap with one generation. */
    static ParallelSettings oneSpace(Settings settings) {
        return of(settings.with(GENERATIONS, "1").with(STEPS, "1"));
    }

    /** Whether an immutable object can come to have two copies, which takes a race. */
    public boolean mayDuplicate() {
        return duplicates && workers > 1;
    }

    int spaces() {
        return (generations - 1) * steps + 1;
    }

    public int generationOf(int space) {
        return space / steps;
    }

    /** The first space of a generation; for the one after the oldest, the number of spaces. */
    public int firstSpaceOf(int generation) {
        return Math.min(spaces(), generation * steps);
    }

    /** How many blocks may be part full at once because they were exported early (section 3.6). */
    int earlyExports() {
        return workers == 1 ? 0 : 2 * workers;
    }
}
