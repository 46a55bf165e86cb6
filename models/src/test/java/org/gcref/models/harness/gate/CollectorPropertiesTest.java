package org.gcref.models.harness.gate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.PerProperty;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.statistics.Statistics;
import org.gcref.models.Fixtures;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.kit.GeneratedProgram;
import org.gcref.models.kit.ProgramArbitraries;
import org.gcref.models.oracle.Probe;
import org.gcref.models.oracle.Subject;
import org.gcref.models.oracle.heap.Census;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Layout;
import org.gcref.spec.Scope;

/** Generated programs on every collector, in step with the reference. The runner's watchdog is the time-out. */
class CollectorPropertiesTest {
    private static final List<Subject> SUBJECTS = Fixtures.subjects();

    @Provide
    Arbitrary<Long> seeds() {
        return Arbitraries.randomValue(Random::nextLong);
    }

    @Provide
    Arbitrary<GeneratedProgram> programs() {
        return Arbitraries.oneOf(SUBJECTS.stream()
                .<Arbitrary<? extends GeneratedProgram>>map(subject -> ProgramArbitraries.programs(subject.collector()))
                .toList());
    }

    @Property(tries = 600)
    void everyCollectorAgreesWithTheReference(@ForAll("programs") GeneratedProgram program) {
        program.check();
        Statistics.label("threads").coverage(seen -> seen.check("several").percentage(share -> share > 20));
        Statistics.label("collections").coverage(seen -> seen.check("10 to 99").percentage(share -> share > 5));
    }

    @Provide
    Arbitrary<GeneratedProgram> onAFaultyCollector() {
        return ProgramArbitraries.programs(Fixtures.faulty("skips-second-field").collector());
    }

    @Property(tries = 1000, shrinking = ShrinkingMode.FULL)
    @PerProperty(FailsWithAShortProgram.class)
    void jqwikShrinksAFailure(@ForAll("onAFaultyCollector") GeneratedProgram program) {
        program.check();
    }

    static final class FailsWithAShortProgram implements PerProperty.Lifecycle {
        @Override
        public void onSuccess() {
            throw new AssertionError("no program found the fault");
        }

        @Override
        public PropertyExecutionResult onFailure(PropertyExecutionResult result) {
            GeneratedProgram shrunk = (GeneratedProgram)
                    result.falsifiedParameters().orElseThrow().get(0);
            assertThat(shrunk.text().lines()).hasSizeLessThanOrEqualTo(8);
            assertThat(result.throwable().orElseThrow()).hasMessageContaining("is violated");
            return result.mapToSuccessful();
        }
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
