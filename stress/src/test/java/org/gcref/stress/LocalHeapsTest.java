package org.gcref.stress;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.gcref.concurrent.collectors.localheaps.LocalHeapsCollector;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.HardwareMachine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the judges cannot ask of every collector: independence, aging and the policies. */
class LocalHeapsTest {
    private static final Subject LOCAL = new Subject(new LocalHeapsCollector());
    private static final int[] NO_FIELDS = {};
    private static final long[] NO_DATA = {};

    private static Heap open(Subject subject, int words) {
        return subject.collector().open(new HardwareMachine(), words, subject.settings(), HeapObserver.NONE);
    }

    private static Map<String, Number> statistics(Subject subject, String text) {
        Outcome outcome =
                new Runner().run(new Trial<>(subject, Scenario.parse("test", List.of(text.split("[;\n]", -1)))));
        assertThat(outcome.failure()).isNull();
        return outcome.statistics();
    }

    /** The other mutator counts as running, and makes no operation, so it reaches no safepoint. Any stop would hang. */
    @Test
    void oneProcessorCollectsWhileAnotherIsHeldStill() {
        try (Heap heap = open(LOCAL.with("nursery-words", "1024"), 1 << 20);
                Mutator still = heap.attach(1);
                Mutator busy = heap.attach(2)) {
            still.allocate(0, Kind.IMMUTABLE, NO_FIELDS, new long[] {7});
            int address = still.peek(0);
            busy.allocate(0, Kind.IMMUTABLE, NO_FIELDS, new long[] {8});
            // Twice the heap, so the collections must really free it.
            for (int object = 0; object < 1 << 20; object++) {
                assertThat(busy.allocate(1, Kind.IMMUTABLE, NO_FIELDS, new long[] {object}))
                        .isTrue();
            }
            assertThat(heap.statistics().get("localCollections").intValue()).isGreaterThan(2000);
            assertThat(heap.statistics()).containsEntry("globalCollections", 0L);
            assertThat(List.of(still.peek(0), still.loadData(0, 0), busy.loadData(0, 0)))
                    .isEqualTo(List.of(address, 7L, 8L));
        }
    }

    @Test
    void aMovableObjectIsPromotedByItsSecondCollectionAndAStickyOneByNone() {
        try (Heap heap = open(LOCAL, 65_536);
                Mutator mutator = heap.attach(2)) {
            mutator.allocate(0, Kind.THUNK, NO_FIELDS, NO_DATA);
            mutator.allocateMutable(1, 0, 0);
            List<Long> owners = new ArrayList<>();
            for (Scope scope : List.of(Scope.MINOR, Scope.MINOR, Scope.MINOR, Scope.FULL)) {
                mutator.collect(scope);
                owners.add(heap.view().ownerOf(mutator.peek(0)));
                owners.add(heap.view().ownerOf(mutator.peek(1)));
            }
            assertThat(owners).containsExactly(1L, 1L, 0L, 1L, 0L, 1L, 0L, 0L);
        }
    }

    /** Each program is followed by three local collections, and only what reaches no sticky object is promoted. */
    @ParameterizedTest
    @CsvSource({
        "m = mutable 0 0; a = immutable m; a = immutable a; drop m, 0",
        "m = mutable 0 300; a = immutable m; drop m, 0",
        "m = mutable 0 0; p = immutable : 1 2; a = immutable p m; b = immutable p; drop m p, 5",
        "m = mutable 0 0; p = immutable : 1 2; a = immutable m p; drop m p, 3",
        "m = mutable 1 0; p = immutable : 1 2; m.0 = p; a = immutable m; drop m p, 3",
        "m = mutable 0 0; t = thunk; b = immutable t; a = immutable b m; update t a; drop m t b, 0",
        "m = mutable 0 0; t = thunk; b = immutable t; a = immutable b; update t a; drop t b, 4",
        "box = mutable 1 0; collect; t = thunk; box.0 = t; m = mutable 0 0; update t m; drop m t, 0",
        "box = mutable 1 0; collect; m = mutable 0 0; a = immutable m; box.0 = m; drop m, 3",
        "box = mutable 1 0; collect; m = mutable 0 0; n = mutable 0 0; box.0 = n; a = immutable m; drop m n, 1"
    })
    void aLocalCollectionPromotesNoStickyObject(String program, long words) {
        assertThat(statistics(
                        LOCAL.with("block-words", "64"), "heap 4096;" + program + "; repeat 3; collect minor; end"))
                .containsEntry("wordsGlobalised", words);
    }

    /** The chain is an immutable object, a thunk, an immutable object and a thunk, of 2, 2, 2 and 1 words. */
    @ParameterizedTest
    @CsvSource({
        "policy, nothing, 0, 1",
        "policy, immutable, 2, 1",
        "policy, bounded, 4, 1",
        "policy, transitive, 7, 0",
        "store-policy, transitive, 7, 0",
        "update-policy, transitive, 2, 1"
    })
    void aPolicySaysHowMuchAStoreGlobalises(String key, String policy, long words, long proxies) {
        assertThat(statistics(LOCAL.with(key, policy).with("bound-words", "5"), """
                        box = mutable 1 0; collect
                        c = thunk; c = immutable c; c = thunk c; c = immutable c; box.0 = c"""))
                .containsEntry("wordsGlobalised", words)
                .containsEntry("proxies", proxies);
    }

    @Test
    void aStickyObjectIsNeverProxiedAndARequestGlobalisesSomething() {
        Subject lazy = LOCAL.with("policy", "nothing");
        assertThat(statistics(lazy, "box = mutable 1 0; collect; m = mutable 0 2; box.0 = m"))
                .containsEntry("wordsGlobalised", 3L)
                .containsEntry("proxies", 0L);
        assertThat(statistics(lazy, "c = thunk; c = immutable c : 1; thread; expect c:0 == 1; end"))
                .containsEntry("wordsGlobalised", 3L)
                .containsEntry("proxies", 2L);
    }

    @Test
    void theGlobalHeapIsCollectedWhenItHasDoubled() {
        Subject subject =
                LOCAL.with("nursery-words", "256").with("block-words", "64").with("global-minimum", "1000");
        // 64,000 words of live list pass 1,000, then double five times.
        assertThat(statistics(subject, "repeat 32000; l = immutable l; end")
                        .get("globalCollections")
                        .intValue())
                .isBetween(5, 6);
    }
}
