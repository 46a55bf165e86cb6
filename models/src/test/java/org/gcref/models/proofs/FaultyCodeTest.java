package org.gcref.models.proofs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.gcref.models.mutation.faults.Catalogue;
import org.gcref.models.mutation.patch.Sources;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A seeded fault in a class that is tied to a model breaks the proof if it weakens an access, and otherwise the tie. */
@Execution(ExecutionMode.CONCURRENT)
@Tag("patched")
class FaultyCodeTest {
    private static List<List<Replay.Access>> traces(String model, String fault) {
        return Tie.of(model).orElseThrow().traces(Catalogue.named(fault).apply(Sources.all()));
    }

    @ParameterizedTest
    @CsvSource({
        "unlock-without-release, lock, SpinLock.unlock, OPAQUE",
        "forwards-without-release, claim, Forwarding.tryEvacuate.publish, OPAQUE",
        "torn-claim, claim, Forwarding.tryEvacuate.install, TORN",
        "dirties-without-fence, barrier, DirtyBits.dirty.fence, ABSENT",
        "torn-retrieval, barrier, DirtyBits.clean.swap, TORN"
    })
    void aWeakenedAccessBreaksTheProofItself(String fault, String name, String step, Mode weakened) {
        Model model = Model.named(name);
        try (Replay replay = new Replay(model)) {
            traces(name, fault).forEach(replay::failure);
            assertThat(replay.modes()).containsEntry(step, weakened);
            assertThat(new Proof(model, replay.modes()).keeps(model.transition(step)))
                    .isFalse();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "forwards-before-copying, claim",
        "loser-does-not-wait, claim",
        "works-uncounted, termination",
        "dirties-before-store, barrier",
        "clears-after-scan, barrier",
        "dirty-word-torn, barrier",
        "stop-does-not-wait, safepoint",
        "stop-wakes-nobody, safepoint",
        "zero-means-gone, gang",
        "last-spark-twice, deque",
        "table-replaced-early, stable-pointers",
        "waiting-cleared-late, mailbox"
    })
    void anyOtherChangeBreaksTheTie(String fault, String name) {
        try (Replay replay = new Replay(Model.named(name))) {
            assertThat(replay.firstFailure(traces(name, fault))).isPresent();
        }
    }
}
