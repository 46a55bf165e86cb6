package org.gcref.models.program.generate;

import java.util.SplittableRandom;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Guarantees;

/** Makes a random program from a seed. It has no mistakes, and passes on every collector that keeps its guarantees. */
public final class ProgramGenerator {
    private ProgramGenerator() {}

    public static Scenario generate(long seed, Guarantees guarantees) {
        SplittableRandom random = new SplittableRandom(seed);
        int heapWords = guarantees.minimumWords() + extraWords(random);
        ProgramBuilder builder = new ProgramBuilder(random, heapWords, guarantees);
        Steps steps = new Steps(builder);
        Patterns patterns = new Patterns(builder);
        boolean threads = builder.oneIn(3);
        builder.dropAll();
        for (int length = 5 + builder.below(60); length > 0; length--) {
            if (threads && builder.oneIn(20)) {
                ThreadSection.write(builder);
            } else if (builder.oneIn(8)) {
                patterns.any();
            } else {
                steps.any();
            }
        }
        new FeatureSteps(builder).drainFinalisers();
        builder.write("collect");
        builder.survivors().ifPresent(count -> builder.write("expect live " + count));
        return Scenario.parse("program " + seed, builder.lines()).plannedFor(guarantees);
    }

    /** Mostly heaps so small that they collect all the time, and now and then one with room for huge objects. */
    private static int extraWords(SplittableRandom random) {
        return switch (random.nextInt(10)) {
            case 0, 1, 2 -> random.nextInt(8, 48);
            case 3, 4, 5, 6 -> random.nextInt(48, 200);
            case 7, 8 -> random.nextInt(200, 1000);
            default -> random.nextInt(1000, 12_000);
        };
    }
}
