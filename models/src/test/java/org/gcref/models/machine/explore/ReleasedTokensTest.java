package org.gcref.models.machine.explore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.gcref.models.Fixtures;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.scenario.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A stored token replays while its collector makes the same accesses, and is refused clearly otherwise. These were
 * printed by a released version, for a collector that never changes, so the built-in ones are free to.
 */
class ReleasedTokensTest {
    private static final Scenario SCENARIO = Fixtures.scenario(
            "heap 64; x = mutable 0 1; thread; x:0 = 1; x:0 = 3; end; thread; x:0 = 2; x:0 = 4; end; expect x:0 == 4");

    private static Outcome replay(String unlock, String memory, String token) {
        Search search = Search.of(2, 2).replaying(token);
        return new Runner()
                .run(new Trial<>(
                        new Subject(new FrozenCollector()).with("unlock", unlock),
                        SCENARIO,
                        memory.equals("sc") ? search.sequentiallyConsistent() : search));
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            release,  weak, v1-10e5f24d-bcd60cfc-0t2
            release,  sc,   v1-0b0b3444-bcd60cfc-0t2
            volatile, weak, v1-355e9fc6-b446a114-0t2
            release,  weak, v1-10e5f24d-d83f56b2-1t2.6t1s1.16t2s1
            release,  weak, v1-10e5f24d-27e10732-0t2.3t1s1.4t2.8t1s1
            release,  weak, v1-10e5f24d-41a44cc3-5t2s1.9t1.17t2
            """)
    void aStoredTokenReplays(String unlock, String memory, String token) {
        Outcome outcome = replay(unlock, memory, token);
        assertThat(outcome.failure()).hasToString("expected x:0 == 4, but found 3 and 4");
        assertThat(outcome.exploration().counterexample().token()).isEqualTo(token);
    }

    /** Its scenario and settings are right, but it was made while the unlocking store was volatile. */
    @Test
    void aTokenForOtherAccessesIsRefused() {
        assertThatThrownBy(() -> replay("release", "weak", "v1-10e5f24d-b446a114-0t2"))
                .hasMessageContaining("no longer makes the accesses");
    }
}
