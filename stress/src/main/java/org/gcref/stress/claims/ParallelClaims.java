package org.gcref.stress.claims;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcref.models.oracle.Subject;
import org.gcref.stress.bench.CheckedCounts;
import org.gcref.stress.bench.Interval;
import org.gcref.stress.bench.Series;
import org.gcref.stress.bench.Timing;
import org.gcref.stress.graphs.Shape;
import org.gcref.stress.programs.LazyStream;
import org.gcref.stress.programs.Pinned;
import org.gcref.stress.programs.Program;
import org.gcref.stress.programs.Rebuild;
import org.gcref.stress.programs.Structure;

/** Marlow, Harris, James and Peyton Jones, section 5. Times are those of the collections alone. */
final class ParallelClaims {
    private static final Claim ATOMICS =
            Claim.effect("atomic-claiming", "Atomic claiming costs time.", "Figure 4", 1.279);
    private static final Claim TWO_CORES = Claim.effect("two-cores", "Two cores save time.", "§1", 0.80);
    private static final Claim EAGER =
            Claim.effect("eager-promotion", "Eager promotion saves time.", "Figure 8", 0.932);
    private static final Claim WASTE =
            Claim.inWords("block-waste", "Blocks waste little.", "§5.6", Unit.SHARE, "under 1%", Range.atMost(0.01));
    private static final Claim PINNED = Claim.inWords(
            "pinned-space", "Small pinned objects share blocks.", "our own aim", Unit.TIMES, "", Range.atMost(2));
    private static final Claim CHUNKS = Claim.inWords(
            "chunk-size",
            "Chunks of 128 words take the least time.",
            "§5.4",
            Unit.CHANGE,
            "about the best",
            Range.LESS);
    private static final Claim SMALL_CHUNKS = Claim.inWords(
            "small-chunks", "Chunks of 32 words share some work better.", "§5.4", Unit.CHANGE, "a little", Range.MORE);
    private static final Claim FIFO = Claim.inWords(
            "traversal", "Oldest block first shares work better.", "§5.8", Unit.CHANGE, "slightly", Range.MORE);
    private static final Claim SEQUENTIAL_PREFETCH = Claim.inWords(
            "prefetch-blocks",
            "Prefetching along a block saves no time.",
            "§5.8",
            Unit.CHANGE,
            "no gain",
            Range.LITTLE_LESS);
    private static final Claim FIELD_PREFETCH = Claim.inWords(
            "prefetch-fields", "Prefetching children can save time.", "§5.8", Unit.CHANGE, "if well tuned", Range.LESS);

    /** The paper's collector has blocks of this size, and does not prefetch. */
    private static final String AS_IN_THE_PAPER = "block-words=1024 prefetch=none ";

    private static final int CAS_TURNS = 5000;
    private static final int CAS_COUNT = 10_000;

    private final Experiments experiments;
    private final List<Program> structures;

    private ParallelClaims(Experiments experiments) {
        this.experiments = experiments;
        structures = Stream.of(Structure.BINTREE, Structure.LISTS)
                .<Program>map(structure -> new Rebuild(structure, experiments.scaled(1_000_000, 50_000), 1, 2))
                .toList();
    }

    static List<Finding> test(Experiments experiments) {
        ParallelClaims claims = new ParallelClaims(experiments);
        return Stream.of(claims.headlines(), claims.space(), claims.tuning(), claims.balances())
                .flatMap(List::stream)
                .toList();
    }

    private Subject parallel(String settings) {
        return experiments.subject("parallel", AS_IN_THE_PAPER + settings);
    }

    private List<Finding> headlines() {
        int cells = experiments.scaled(400_000, 40_000);
        List<Program> programs = new ArrayList<>(structures);
        programs.addAll(List.of(new LazyStream(cells, cells), new LazyStream(cells, cells / 8)));
        List<Runs> runs = experiments.time(
                programs,
                1,
                2,
                parallel("workers=2"),
                parallel("workers=1 duplicate-immutables=true"),
                parallel("workers=1"),
                parallel("workers=1 promotion=aging"));
        Runs two = runs.get(0);
        Runs sequential = runs.get(1);
        Runs one = runs.get(2);
        Runs aging = runs.get(3);
        return List.of(
                ATOMICS.found(
                                one.collectingOver(sequential).geometricMean(),
                                "One worker that locks each object, against one that copies immutable objects without atomics: "
                                        + one.collectingOver(sequential) + ".")
                        .ifItDiffers(() -> cheapClaims(sequential)),
                TWO_CORES
                        .found(
                                two.collectingOver(sequential).geometricMean(),
                                "Two workers that lock, against the one without atomics: "
                                        + two.collectingOver(sequential)
                                        + ". Against one that locks: " + two.collectingOver(one) + ". Work balance: "
                                        + two.text("workBalance", Unit.TIMES::format) + ".")
                        .ifItDiffers(
                                "A stream is one chain, so a second worker can take none of it, and the locks are paid for all the same."),
                EAGER.found(
                                one.collectingOver(aging).geometricMean(),
                                "Against aging, on one worker: " + one.collectingOver(aging) + ". Words copied: "
                                        + one.over(aging, "wordsCopied") + ". Major collections: "
                                        + one.text("fullStops", Runs::whole)
                                        + "; with aging: " + aging.text("fullStops", Runs::whole) + ".")
                        .ifItDiffers(
                                "Only the streams update old objects. Where all is kept, eager promotion fills the old generation sooner and brings on a major collection. The paper's `power` loses 37% to the timing of collections."));
    }

    /** What a lock can add to an object is about the time of a bare CAS. */
    private static String cheapClaims(Runs sequential) {
        AtomicLong word = new AtomicLong();
        long least = Long.MAX_VALUE;
        for (int turn = 0; turn < CAS_TURNS; turn++) {
            least = Math.min(least, timeSwaps(word));
        }
        Timing tree = sequential.of(0);
        return String.format(
                Locale.ROOT,
                "An uncontended CAS takes %.1f ns on this processor, and collecting bintree takes %.1f ns for each word that is copied."
                        + " The streams' thunks are claimed either way.",
                (double) least / CAS_COUNT,
                tree.median("collectionNanos") / tree.median("wordsCopied"));
    }

    private static long timeSwaps(AtomicLong word) {
        long first = word.get();
        long start = System.nanoTime();
        for (int swap = 0; swap < CAS_COUNT; swap++) {
            word.compareAndSet(first + swap, first + swap + 1);
        }
        return System.nanoTime() - start;
    }

    /** With one worker these are the same in every run. */
    private List<Finding> space() {
        List<Double> wastes = structures.stream()
                .map(program -> experiments.count(parallel("workers=1"), program, "waste"))
                .toList();
        Pinned pinned = new Pinned(experiments.scaled(100_000, 5000));
        return List.of(
                WASTE.found(
                        Interval.exactly(Collections.max(wastes)),
                        "The unused share of the blocks after a full collection by one worker: "
                                + Runs.byProgram(structures, program -> Unit.SHARE.format(wastes.get(program))) + "."),
                PINNED.found(
                        Interval.exactly(experiments.count(parallel("workers=1"), pinned, "pinnedSpace")),
                        "The room that " + Runs.whole(pinned.objects())
                                + " pinned objects of three words take, over their size."));
    }

    private List<Finding> tuning() {
        List<Runs> runs = experiments.time(
                structures,
                1,
                2,
                Stream.of(
                                "quantum=32",
                                "quantum=1024",
                                "quantum=128",
                                "prefetch=fields",
                                "prefetch=scan",
                                "prefetch=to-space")
                        .map(setting -> parallel("workers=2 " + setting))
                        .toArray(Subject[]::new));
        Runs usual = runs.get(2);
        Runs.Ratios overSmall = usual.collectingOver(runs.get(0));
        Runs.Ratios overWhole = usual.collectingOver(runs.get(1));
        Runs.Ratios fields = runs.get(3).collectingOver(usual);
        Runs.Ratios scan = runs.get(4).collectingOver(usual);
        Runs.Ratios toSpace = runs.get(5).collectingOver(usual);
        return List.of(
                CHUNKS.found(
                        overSmall.geometricMean().max(overWhole.geometricMean()),
                        "Two workers, against the better of 32 words (" + overSmall + ") and whole blocks (" + overWhole
                                + "). Work balance with whole blocks: "
                                + runs.get(1).text("workBalance", Unit.TIMES::format)
                                + ". The paper has eight workers."),
                SEQUENTIAL_PREFETCH.found(
                        scan.geometricMean().min(toSpace.geometricMean()),
                        "The better of prefetching the scan block (" + scan + ") and to-space (" + toSpace + ")."),
                FIELD_PREFETCH
                        .found(
                                fields.of(1),
                                "On the lists, whose children lie far apart. On each program: " + fields + ".")
                        .ifItDiffers(
                                "They fit in the last-level cache, so the second pass costs more than it saves. It pays on a larger heap, as `./gcref bench random --collector parallel --set prefetch=none` shows."));
    }

    private List<Finding> balances() {
        Series small = balance("quantum=32", Shape.LISTS);
        Series usual = balance("quantum=128", Shape.LISTS);
        Series fifo = balance("traversal=fifo", Shape.TREE, Shape.IMBALANCED);
        Series lifo = balance("traversal=lifo", Shape.TREE, Shape.IMBALANCED);
        return List.of(
                SMALL_CHUNKS.found(
                        small.over(usual).interval(),
                        "The work balance of eight workers on 64 lists is " + Unit.TIMES.format(small.estimate())
                                + ", and with 128 words " + Unit.TIMES.format(usual.estimate()) + "."),
                FIFO.found(
                        fifo.over(lifo).interval(),
                        "The work balance of eight workers on two trees is " + Unit.TIMES.format(fifo.estimate())
                                + ", and with the newest block first " + Unit.TIMES.format(lifo.estimate()) + "."));
    }

    /** Each round has another schedule. */
    private Series balance(String setting, Shape... shapes) {
        experiments.progress().accept("work balance: " + setting);
        Subject subject = parallel("workers=8 " + setting);
        return Series.geometricMean(Stream.of(shapes)
                .map(shape -> shape.of(experiments.scaled(1 << 15, 1 << 11)))
                .map(graph -> new Series(IntStream.rangeClosed(1, experiments.rounds())
                        .mapToObj(seed -> CheckedCounts.of(subject, graph, seed).workBalance())
                        .toList()))
                .toList());
    }
}
