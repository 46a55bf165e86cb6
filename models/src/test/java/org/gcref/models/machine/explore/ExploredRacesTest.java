package org.gcref.models.machine.explore;

import static org.assertj.core.api.Assertions.assertThat;

import org.gcref.models.Fixtures;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.generate.Reach;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Races that must pass under weak memory, and the steps that show that they were met. All but the first are sampled, unless the profile is deep. */
@Execution(ExecutionMode.CONCURRENT)
class ExploredRacesTest {
    @ParameterizedTest
    @CsvSource({
        "local-heaps, mutual-requests.gc, request.posted request.answered request.took-over ownership.awaited",
        "local-heaps, request-during-collection.gc, request.posted request.answered local.proxy-kept",
        "local-heaps, idle-owner.gc, request.posted request.took-over",
        "local-heaps, detached-owner.gc, request.posted request.took-over",
        "local-heaps, steal.gc, spark.stolen spark.steal-lost spark.grown",
        "mostly-parallel, behind-the-marker.gc, store/phase.trace store/phase.clean store/phase.stop",
        "mostly-parallel-copying, behind-the-marker.gc, store/phase.trace store/phase.clean store/phase.stop",
        "mostly-parallel, weak-read.gc, weak.cleared store/phase.clean store/phase.stop",
        "mostly-parallel-copying, weak-read.gc, weak.cleared store/phase.clean store/phase.stop",
        "cheney, stable-growth.gc, stable.grown"
    })
    void passesHavingMet(String collector, String race, String steps) {
        Reach reach = new Reach();
        Subject subject = Fixtures.subject(collector).withOneWorker().forExploring();
        Outcome outcome = new Runner(Runner.DEFAULT_PATIENCE, reach)
                .run(new Trial<>(
                        subject,
                        Fixtures.race(race, 400),
                        Fixtures.DEEP
                                ? Search.of(2, 2)
                                : race.startsWith("mutual")
                                        ? Search.of(2, 0)
                                        : Search.of(6, 1).sampling(600, 1)));
        assertThat(outcome.failure()).isNull();
        assertThat(outcome.exploration().finished()).isTrue();
        assertThat(reach.seen()).contains(steps.split(" ", -1));
    }
}
