package org.gcref.models.harness.gate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.function.Supplier;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.From;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.UniqueElements;
import org.gcref.models.Fixtures;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.oracle.Probe;
import org.gcref.models.oracle.Subject;
import org.gcref.models.oracle.heap.Census;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Layout;
import org.gcref.spec.Scope;

/**
 * Generated programs on every collector, in step with the reference. jqwik picks the seeds; the generator and the
 * shrinker are those of {@code gcref check}, and the runner's watchdog is the time-out.
 */
class CollectorPropertiesTest {
    private static final List<Subject> SUBJECTS = Fixtures.subjects();

    @Provide
    Arbitrary<Long> seeds() {
        return Arbitraries.randomValue(Random::nextLong);
    }

    /** A try has many seeds, so that one collector's long program does not leave a core idle. */
    @Property(tries = 4, shrinking = ShrinkingMode.OFF)
    void everyCollectorAgreesWithTheReference(@ForAll @Size(25) @UniqueElements List<@From("seeds") Long> seeds) {
        List<Supplier<Trial<Scenario>>> trials = new ArrayList<>();
        seeds.forEach(seed -> SUBJECTS.forEach(subject -> trials.add(() -> Trials.program(subject, seed))));
        assertThat(Fixtures.assertAllPass(new Runner(), trials.iterator())).isEqualTo(25L * SUBJECTS.size());
    }

    @Property(tries = 30, shrinking = ShrinkingMode.OFF)
    void aRunOnTheCheckingMachineRepeatsExactly(@ForAll("seeds") long seed) {
        Subject subject = SUBJECTS.get(Math.floorMod(seed, SUBJECTS.size()));
        assertThat(history(subject, seed)).isNotEmpty().isEqualTo(history(subject, seed));
    }

    private static List<Object> history(Subject subject, long seed) {
        List<Object> history = new ArrayList<>();
        Probe probe = new Probe() {
            @Override
            public void collected(Scope scope, Layout layout, Census census) {
                history.add(census);
            }

            @Override
            public void step(String step) {
                history.add(step);
            }
        };
        Trial<Scenario> trial = Trials.program(subject, seed);
        new Runner(Runner.DEFAULT_PATIENCE, probe)
                .run(new Trial<>(trial.subject(), trial.program(), OptionalLong.of(seed)));
        return history;
    }
}
