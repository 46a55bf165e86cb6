package org.gcref.models.proofs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.Collectors;
import org.gcref.models.mutation.faults.Catalogue;
import org.gcref.models.mutation.patch.Sources;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A seeded fault in a class that is tied to a model breaks the proof if it weakens an access, and otherwise the tie. */
@Execution(ExecutionMode.CONCURRENT)
@Tag("patched")
class FaultyCodeTest {
    private static Tying tying(String model, String fault) {
        return Tying.of(Tie.of(model).orElseThrow(), Catalogue.named(fault).apply(Sources.all()));
    }

    private static void assertBreaksTheProof(Tying tying, String name, String step, Mode weakened) {
        Model model = Model.named(name);
        assertThat(tying.modes()).containsEntry(step, weakened);
        assertThat(new Proof(model, tying.modes()).keeps(model.transition(step)))
                .isFalse();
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
        assertBreaksTheProof(tying(name, fault), name, step, weakened);
    }

    /** The same for the models that no seeded fault weakens. */
    @ParameterizedTest
    @EnabledIfSystemProperty(named = "gcref.deep", matches = "true")
    @CsvSource(delimiter = '|', textBlock = """
            safepoint | Safepoints.tryStop.test | state.getAcquire(0) | state.getOpaque(0) | OPAQUE
            deque | SparkPool.pop.withdraw | ends.setVolatile( | ends.setRelease( | ORDERED
            deque | SparkPool.pop.restore | ends.setRelease( | ends.setOpaque( | OPAQUE
            gang | WorkerGang.run.start | state.setRelease( | state.setOpaque( | OPAQUE
            sweeper | Sweeper.sweepOne.unlink | heads.setRelease( | heads.setOpaque( | OPAQUE
            stable-pointers | StablePointers.find.generation | generations().getAcquire( | generations().getOpaque( | OPAQUE
            mailbox | RequestMailbox.isAnswered | counts.getAcquire( | counts.getOpaque( | OPAQUE
            """)
    void soDoesAnEdit(String name, String step, String access, String weaker, Mode weakened) {
        Map<String, String> edited = Sources.all().entrySet().stream()
                .filter(source -> source.getKey().endsWith("/" + step.substring(0, step.indexOf('.')) + ".java"))
                .collect(Collectors.toMap(
                        Map.Entry::getKey, source -> source.getValue().replace(access, weaker)));
        assertBreaksTheProof(Tying.of(Tie.of(name).orElseThrow(), edited), name, step, weakened);
    }

    @ParameterizedTest
    @CsvSource({
        "forwards-before-copying, claim",
        "loser-does-not-wait, claim",
        "torn-large-claim, large-claim",
        "sweep-ends-early, sweeper",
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
        assertThat(tying(name, fault).breaks()).anyMatch(reason -> reason.startsWith("no step makes"));
    }
}
