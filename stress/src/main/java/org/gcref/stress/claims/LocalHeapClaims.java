package org.gcref.stress.claims;

import java.util.List;
import java.util.stream.Stream;
import org.gcref.models.oracle.Subject;
import org.gcref.stress.bench.Comparisons;
import org.gcref.stress.bench.Timing;
import org.gcref.stress.programs.Sparks;

/** Marlow and Peyton Jones, section 6. Times are those of whole programs. */
final class LocalHeapClaims {
    private static final Claim SPEED =
            Claim.effect("local-heaps-speed", "Local heaps raise the median speed.", "§6.2.1", 1.15);
    private static final Claim OVERLOADED =
            Claim.effect("local-heaps-overloaded", "With more threads than cores they raise it more.", "§6.2.3", 1.73);
    private static final Claim NOTHING = Claim.of(
            "globalise-nothing", "Globalising nothing costs little.", "Table 6", Unit.CHANGE, 1.04, Range.LITTLE_MORE);
    private static final Claim EVERYTHING =
            Claim.effect("globalise-everything", "Globalising everything costs much.", "Table 6", 1.926);

    private static final String GLOBALISED = "wordsGlobalised";

    private LocalHeapClaims() {}

    static List<Finding> test(Experiments experiments) {
        int cores = Runtime.getRuntime().availableProcessors();
        // The paper has 28 threads on 24 cores.
        int crowd = cores + Math.max(1, cores / 6);
        List<Runs> runs = time(experiments, cores, "immutable", "nothing", "transitive");
        List<Runs> crowded = time(experiments, crowd, "immutable");
        Runs immutable = runs.get(1);
        Runs nothing = runs.get(2);
        Runs transitive = runs.get(3);
        return List.of(
                speed(SPEED, runs, cores + " threads, where the paper has 24"),
                speed(OVERLOADED, crowded, crowd + " threads on " + cores + " cores, where the paper has 28 on 24"),
                policy(NOTHING, nothing, immutable),
                policy(EVERYTHING, transitive, immutable)
                        .ifItDiffers(
                                "Only sharing publishes a large structure that nobody else needs. In the paper too, 6 of 14 programs lose under 3%, and the mean comes from the others."));
    }

    /** The baseline, and then local heaps with each policy for the updates of thunks, which is the one that the paper varies. */
    private static List<Runs> time(Experiments experiments, int threads, String... policies) {
        Subject local = Comparisons.localHeaps(experiments.selected(), threads);
        return experiments.time(
                Sparks.parallelPrograms(
                        Integer.numberOfTrailingZeros(Integer.highestOneBit(experiments.scaled(1 << 10, 1 << 5))),
                        threads),
                6,
                3,
                Stream.concat(
                                Stream.of(Comparisons.sharedHeap(experiments.selected(), threads)),
                                Stream.of(policies).map(policy -> Comparisons.with(local, "update-policy=" + policy)))
                        .toArray(Subject[]::new));
    }

    private static Finding speed(Claim claim, List<Runs> runs, String threads) {
        Runs stopping = runs.get(0);
        Runs local = runs.get(1);
        return claim.found(
                        stopping.over(local).median(),
                        "Against `parallel`, with " + threads + ": " + stopping.over(local)
                                + ". The share of its time that `parallel` is stopped: "
                                + Runs.byProgram(stopping.programs(), program -> stoppedShare(stopping.of(program)))
                                + ".")
                .ifItDiffers(
                        "Local heaps can save only that, and they pay for their barriers and to copy what is shared.");
    }

    private static String stoppedShare(Timing timing) {
        return Unit.SHARE.format(timing.median("collectionNanos") / timing.medianNanos());
    }

    private static Finding policy(Claim claim, Runs runs, Runs immutable) {
        return claim.found(
                runs.over(immutable).geometricMean(),
                "Time against globalising immutable objects: " + runs.over(immutable) + ". Words globalised: "
                        + runs.over(immutable, GLOBALISED) + ".");
    }
}
