package org.gcref.models.explore;

import static org.assertj.core.api.Assertions.assertThat;

import org.gcref.models.Fixtures;
import org.gcref.models.run.Outcome;
import org.gcref.models.run.Runner;
import org.gcref.models.run.Trial;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tokens that released versions have printed. One stays valid only while its collector keeps its options and makes the
 * same synchronising accesses, so a new feature must add none to a program that does not use it.
 */
@Execution(ExecutionMode.CONCURRENT)
class ReleasedTokensTest {
    private static final String SCENARIO = """
            heap 400; box = mutable 1 1; lazy = thunk box; collect
            thread; young = immutable box : 1; box.0 = young; update lazy young; collect minor; box:0 = 1; end
            thread; expect box:0 == 0; end""";

    @ParameterizedTest
    @CsvSource(textBlock = """
            cheney, v1-35956f5a-590803e2-
            tail-copy, v1-2c7ae52a-590803e2-
            tail-compact, v1-3e02d742-590803e2-
            compact, v1-f5968571-743b0864-
            dual-mode, v1-e97be001-590803e2-
            appel, v1-1d723a33-803b9fcd-
            parallel, v1-e5edaf57-a1935900-
            mostly-parallel, v1-41c850af-d7227426-
            mostly-parallel-copying, v1-e4e84dc9-a9d50e8e-
            local-heaps, v1-5dc3f54d-66cdb496-
            """)
    void aStoredTokenReplays(String collector, String token) {
        Outcome outcome = new Runner()
                .run(new Trial<>(
                        Fixtures.subject(collector).forExploring(),
                        Fixtures.scenario(SCENARIO),
                        Search.of(2, 2).replaying(token)));
        assertThat(outcome.failure()).hasToString("expected box:0 == 0, but found 1 and 0");
    }
}
