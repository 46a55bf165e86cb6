package org.gcref.models.wrong;

import static org.assertj.core.api.Assertions.assertThat;

import org.gcref.models.Fixtures;
import org.gcref.models.explore.Search;
import org.gcref.models.generate.Reach;
import org.gcref.models.judge.Subject;
import org.gcref.models.run.Outcome;
import org.gcref.models.run.Runner;
import org.gcref.models.run.Trial;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The explorer on the protocols of local heaps, at two preemptions under weak memory. */
class ExploredRequestsTest {
    @ParameterizedTest
    @CsvSource({
        "mutual-requests.gc, request.posted request.answered request.took-over tenure.awaited",
        "request-during-collection.gc, request.posted request.answered local.proxy-kept",
        "idle-owner.gc, request.posted request.took-over",
        "detached-owner.gc, request.posted request.took-over",
        "steal.gc, spark.stolen spark.steal-lost spark.grown"
    })
    void passesHavingMet(String race, String steps) {
        Reach reach = new Reach();
        Subject subject = Fixtures.subject("local-heaps").withOneWorker().forExploring();
        Outcome outcome = new Runner(Runner.DEFAULT_PATIENCE, reach)
                .run(new Trial<>(subject, Fixtures.race(race, 400), Search.of(2, Fixtures.DEEP ? 2 : 1)));
        assertThat(outcome.failure()).isNull();
        assertThat(outcome.exploration().finished()).isTrue();
        assertThat(reach.seen()).contains(steps.split(" ", -1));
    }
}
