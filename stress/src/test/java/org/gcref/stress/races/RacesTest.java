package org.gcref.stress.races;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.infra.grading.GradingResult;

/** Makes JCStress part of the gate. A broken twin must run, but what it shows is luck, so that is only reported. */
@Tag("alone")
class RacesTest {
    private static final String TWIN = "BrokenTwin";

    private static final List<Class<?>> RACES = List.of(
            ClaimRaces.class,
            PublicationRaces.class,
            LargeClaimRaces.class,
            PendingRaces.class,
            TerminationRaces.class,
            SafepointRaces.class,
            DirtyBitRaces.class,
            MarkRaces.class,
            SweepRaces.class,
            RecopyRaces.class,
            SparkRaces.class,
            RequestRaces.class,
            StableRaces.class);

    @TestFactory
    Stream<DynamicTest> noForbiddenOutcome(@TempDir Path folder) throws Exception {
        boolean cores = Runtime.getRuntime().availableProcessors() >= 2;
        if (!cores) {
            System.err.println(
                    "\n" + "*".repeat(100) + "\nWARNING: the JCStress tests were SKIPPED. They need two cores,"
                            + " and this machine has one.\n" + "*".repeat(100));
        }
        assumeTrue(cores, "JCStress needs two cores");
        JCStressRun run = JCStressRun.of(folder, Boolean.getBoolean("gcref.deep") ? 10_000 : 200);
        return RACES.stream()
                .flatMap(race -> Stream.of(race.getClasses()))
                .sorted(Comparator.comparing(Class::getName))
                .map(test -> dynamicTest(test.getCanonicalName(), () -> judge(run, test)));
    }

    private static void judge(JCStressRun run, Class<?> test) {
        assertThat(run.completed(test))
                .as("%s ran to its end; JCStress said:%n%s", test, run.output())
                .isTrue();
        List<GradingResult> seen = run.seen(test);
        assertThat(seen.stream()
                        .filter(outcome ->
                                outcome.expect != Expect.ACCEPTABLE && outcome.expect != Expect.ACCEPTABLE_INTERESTING)
                        .map(outcome -> "(" + outcome.id + ") " + outcome.count + " times: " + outcome.description))
                .as("forbidden outcomes of %s", test.getCanonicalName())
                .isEmpty();
        if (test.getSimpleName().endsWith(TWIN)) {
            long bad = seen.stream()
                    .filter(outcome -> outcome.expect == Expect.ACCEPTABLE_INTERESTING)
                    .mapToLong(outcome -> outcome.count)
                    .sum();
            System.out.printf(
                    "%s.%s: the bad outcome was seen in %d of %d samples%n",
                    test.getEnclosingClass().getSimpleName(),
                    test.getSimpleName(),
                    bad,
                    seen.stream().mapToLong(outcome -> outcome.count).sum());
        }
    }
}
