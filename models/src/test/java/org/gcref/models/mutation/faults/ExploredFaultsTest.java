package org.gcref.models.mutation.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.gcref.models.Fixtures;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.harness.shrink.Shrinker;
import org.gcref.models.machine.explore.Exploration;
import org.gcref.models.machine.explore.Search;
import org.gcref.models.oracle.Probe;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.SettingsException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The explorer on whole collections: of the parallel collector as it is, and of collectors with faults. */
@Execution(ExecutionMode.CONCURRENT)
@Tag("patched")
class ExploredFaultsTest {
    private static final Search SEARCH = Search.of(2, 2);

    private static Scenario diamond() {
        return Fixtures.race("diamond.gc", 320);
    }

    private static Trial<Scenario> trial(Subject subject, Search search) {
        return new Trial<>(subject.forExploring(), diamond(), search);
    }

    @Test
    void aDiamondPassesHavingMetAContendedClaimAndAHandedOverBlock() {
        Set<String> steps = ConcurrentHashMap.newKeySet();
        Probe probe = new Probe() {
            @Override
            public void step(String step) {
                steps.add(step);
            }
        };
        Outcome outcome = new Runner(Runner.DEFAULT_PATIENCE, probe).run(trial(Fixtures.subject("parallel"), SEARCH));

        assertThat(outcome.failure()).isNull();
        assertThat(outcome.exploration().finished()).isTrue();
        assertThat(steps)
                .contains("claim.lost", "claim.waited", "scan.imported-by-helper", "termination.rose-from-zero");
    }

    @ParameterizedTest
    @CsvSource({
        "torn-claim, diamond.gc",
        "forwards-before-copying, diamond.gc",
        "works-uncounted, diamond.gc",
        "unlock-without-release, diamond.gc",
        "dirties-before-store, dirty-neighbours.gc",
        "clears-after-scan, dirty-neighbours.gc",
        "torn-retrieval, dirty-neighbours.gc",
        "dirties-without-fence, dirty-neighbours.gc",
        "misses-data-stores, data-during-cycle.gc"
    })
    void theExplorerFindsAndReplays(String fault, String race) {
        Subject subject = Fixtures.faulty(fault).forExploring();
        Scenario scenario = race.equals("diamond.gc") ? diamond() : Fixtures.race(race, 256);
        Search search = race.equals("diamond.gc") || Fixtures.DEEP ? SEARCH : Search.of(2, 1);
        Outcome found = new Runner().run(new Trial<>(subject, scenario, search));
        assertThat(found.failure().invariant())
                .isEqualTo(Catalogue.named(fault).invariant().orElseThrow());
        Exploration.Counterexample schedule = found.exploration().counterexample();
        assertThat(schedule.fewest()).isTrue();

        Outcome again = new Runner().run(new Trial<>(subject, scenario, search.replaying(schedule.token())));
        assertThat(again.failure()).isEqualTo(found.failure());
        assertThat(again.exploration().counterexample().trace()).isEqualTo(schedule.trace());
    }

    @Test
    void aTraceSpeaksInTheProgramsTermsAndShrinks() {
        Trial<Scenario> trial = trial(Fixtures.faulty("torn-claim"), SEARCH);
        Outcome found = new Runner().run(trial);
        List<String> trace = found.exploration().counterexample().trace();

        assertThat(trace.get(0)).matches("step +main +worker 1");
        assertThat(trace).anyMatch(row -> row.matches(".*read +top\\.0\\.0\\.header +mutable 0 1 +\\w+\\.java:\\d+"));
        assertThat(trace).anyMatch(row -> row.matches(".*read +crew\\[0] +1 +WorkerGang\\.java:\\d+"));
        Finding shrunk = Shrinker.shrink(new Runner(), trial, found);
        assertThat(shrunk.trial().program().lines()).hasSizeLessThanOrEqualTo(5);
        assertThat(shrunk.schedule()).isNotNull();
    }

    @Test
    void aTokenForSomethingElseIsRefused() {
        Subject wrong = Fixtures.faulty("torn-claim");
        String token = new Runner()
                .run(trial(wrong, SEARCH))
                .exploration()
                .counterexample()
                .token();
        Search replay = SEARCH.replaying(token);
        Subject mended = Fixtures.subject("parallel");
        Subject subject = wrong.forExploring();

        assertThatThrownBy(() -> new Runner().run(trial(mended, replay))).hasMessageContaining("is for other code");
        assertThat(List.of(
                        new Trial<>(subject, Fixtures.scenario("heap 320; collect"), replay),
                        new Trial<>(subject.with("claim", "cas"), diamond(), replay),
                        trial(wrong, replay.sequentiallyConsistent())))
                .allSatisfy(other ->
                        assertThatThrownBy(() -> new Runner().run(other)).hasMessageContaining("another scenario"));
        assertThatThrownBy(() -> new Runner().run(trial(wrong, SEARCH.replaying(token + "x"))))
                .isInstanceOf(SettingsException.class)
                .hasMessageContaining("malformed");
    }

    /** Tokens that users have stored must stay readable. */
    @Test
    void aTokenOfVersionOneIsStillRead() {
        assertThatThrownBy(() -> new Runner()
                        .run(trial(Fixtures.subject("parallel"), SEARCH.replaying("v1-0badcafe-f00dfeed-31t1.40t0s2"))))
                .hasMessageContaining("another scenario");
    }
}
