package org.gcref.stress.races;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gcref.models.mutation.faults.Catalogue;
import org.gcref.models.mutation.faults.Fault;
import org.gcref.models.mutation.faults.FaultFile;
import org.gcref.models.mutation.patch.PatchedBuild;
import org.gcref.models.mutation.patch.Sources;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Makes JCStress part of the gate. The deep profile also shows that each race can fail. */
@Tag("alone")
class RacesTest {
    private static final boolean DEEP = Boolean.getBoolean("gcref.deep");

    /** Claiming, termination and dirty bits. Each race takes two seconds, most of it for starting JVMs. */
    private static final List<Class<?>> ALWAYS = List.of(
            ClaimRaces.class,
            PublicationRaces.class,
            TerminationRaces.class,
            SafepointRaces.class,
            DirtyBitRaces.class);

    private static final List<Class<?>> DEEP_ONLY = List.of(
            LargeClaimRaces.class,
            PendingRaces.class,
            MarkRaces.class,
            MarkerRaces.class,
            SweepRaces.class,
            RecopyRaces.class,
            SparkRaces.class,
            RequestRaces.class,
            StableRaces.class,
            SwapRaces.class,
            HashRaces.class);

    static Stream<Class<?>> races() {
        return Stream.concat(ALWAYS.stream(), DEEP_ONLY.stream())
                .flatMap(race -> Stream.of(race.getClasses()))
                .sorted(Comparator.comparing(Class::getName));
    }

    private static void assumeTwoCores() {
        boolean cores = Runtime.getRuntime().availableProcessors() >= 2;
        if (!cores) {
            System.err.println(
                    "\n" + "*".repeat(100) + "\nWARNING: the JCStress tests were SKIPPED. They need two cores,"
                            + " and this machine has one.\n" + "*".repeat(100));
        }
        assumeTrue(cores, "JCStress needs two cores");
    }

    @TestFactory
    Stream<DynamicTest> noForbiddenOutcome(@TempDir Path folder) throws Exception {
        assumeTwoCores();
        List<Class<?>> races = races().filter(race -> DEEP || ALWAYS.contains(race.getEnclosingClass()))
                .toList();
        JCStressRun run = JCStressRun.of(folder, races, DEEP ? JCStressRun.everyMode(1000) : JCStressRun.oneMode(200));
        return races.stream()
                .map(race -> dynamicTest(
                        race.getCanonicalName(),
                        () -> assertThat(forbidden(run, race)).isEmpty()));
    }

    private static List<String> forbidden(JCStressRun run, Class<?> race) {
        assertThat(run.completed(race))
                .as("%s ran to its end; JCStress said:%n%s", race, run.output())
                .isTrue();
        return run.forbidden(race);
    }

    private static Map<String, String> twinOf(Class<?> race) {
        List<Fault> faults = new ArrayList<>(Catalogue.all());
        faults.addAll(FaultFile.read(Path.of("src/test/resources/twins.faults")));
        return Catalogue.named(race.getAnnotation(BrokenTwin.class).value(), faults)
                .apply(Sources.all());
    }

    @Test
    void everyRaceHasATwinThatStillApplies() {
        assertThat(races())
                .isNotEmpty()
                .allSatisfy(race -> assertThat(twinOf(race)).isNotEmpty());
    }

    @ParameterizedTest
    @MethodSource("races")
    @EnabledIfSystemProperty(named = "gcref.deep", matches = "true")
    void theBrokenTwinShowsAForbiddenOutcome(Class<?> race, @TempDir Path folder) throws Exception {
        assumeTwoCores();
        PatchedBuild.of(twinOf(race)).writeTo(folder);
        List<String> seen = forbidden(JCStressRun.of(folder, List.of(race), JCStressRun.oneMode(2000)), race);
        System.out.println("the twin of " + race.getCanonicalName() + ": " + seen);
        assertThat(seen).isNotEmpty();
    }
}
