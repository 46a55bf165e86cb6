package org.gcref.models.oracle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import org.gcref.models.Fixtures;
import org.gcref.models.harness.run.Failure;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.machine.AccessLog;
import org.gcref.models.machine.explore.Search;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.models.oracle.invariants.SparkCheck;
import org.gcref.models.oracle.state.RacingUpdates;
import org.gcref.models.program.scenario.Mistake;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.reference.Node;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Mutator;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.HardwareMachine;
import org.junit.jupiter.api.Test;

/** Races whose outcome the judge has to adopt, under many schedules. */
class RacesTest {
    /** How the runs ended: "pass", a failure or a mistake. */
    private static Set<String> endings(String text) {
        Scenario scenario = Fixtures.scenario("heap 256;" + text);
        Subject subject = Fixtures.subject("cheney");
        Set<String> endings = new TreeSet<>();
        for (long schedule = 0; schedule < 400; schedule++) {
            try {
                Failure failure = new Runner()
                        .run(new Trial<>(subject, scenario, OptionalLong.of(schedule)))
                        .failure();
                endings.add(failure == null ? "pass" : failure.toString());
            } catch (Mistake mistake) {
                endings.add("mistake");
            }
        }
        return endings;
    }

    @Test
    void aThreadThatStillSeesTheThunkMayBeRefusedAStoreToItsValue() {
        Scenario scenario = Fixtures.scenario(
                "heap 256; allow mistakes; t = thunk; m = mutable 1 1; thread; update t m; end; thread; t:0 = 1; t.0 = m; end; collect");
        assertThat(new Runner()
                        .run(new Trial<>(Fixtures.subject("cheney").forExploring(), scenario, Search.of(2, 2)))
                        .failure())
                .isNull();
    }

    @Test
    void anUpdateMayFallOnAThunkWhoseOwnUpdateALocalCollectionHasForgotten() {
        Scenario scenario = Fixtures.scenario("""
                heap 112; g = mutable 1 0; z = thunk; v = thunk; g.0 = z
                thread; b = thunk; t = thunk; g.0 = t; allow losing update t b; collect minor; end
                thread; x = g.0; allow losing update x v; end""");
        Subject subject = Fixtures.subject("local-heaps").withOneWorker().forExploring();
        Search sample = Search.of(8, 3).sampling(1000, 1);
        assertThat(new Runner().run(new Trial<>(subject, scenario, sample)).failure())
                .isNull();
    }

    @Test
    void aThreadMayStillReadItsOwnThunkWhenALosingUpdateHasFallenOnThat() {
        Scenario scenario = Fixtures.scenario("""
                heap 128; allow mistakes; x = thunk; c = immutable null
                thread; t = thunk c; update x t; y = t.0; end
                thread; update x c; end""");
        Search sample = Search.of(6, 0).sampling(5000, 1);
        assertThat(new Runner()
                        .run(new Trial<>(Fixtures.subject("cheney").forExploring(), scenario, sample))
                        .failure())
                .isNull();
    }

    @Test
    void ofTwoSwapsOneWinsAndTheOtherSeesItsValue() {
        assertThat(endings("""
                box = mutable 3 0; a = mutable 0 0; b = mutable 0 0
                thread; box.1 = cas box.0 null a; end
                thread; box.2 = cas box.0 null b; collect; end
                expect box.1 != box.2; expect box.1 == null""")).containsExactly("expected box.1 == null, but they differ", "pass");
    }

    /** A copy may carry on what another thread's copy has just brought, though nobody has seen that read. */
    @Test
    void racingCopiesMayMoveAPointerTwiceOrNotAtAll() {
        assertThat(endings("""
                a = mutable 3 0; x = mutable 0 0
                thread; a.0 = x; end
                thread; copy 1 from a.0 to a.1; end
                thread; copy 1 from a.1 to a.2; collect; end
                expect a.2 == null""")).containsExactly("expected a.2 == null, but they differ", "pass");
    }

    @Test
    void eitherOfTwoStoresMayRemain() {
        assertThat(endings("x = mutable 0 1; thread; x:0 = 1; end; thread; x:0 = 2; collect; end; expect x:0 == 1"))
                .containsExactly("expected x:0 == 1, but found 2 and 1", "pass");
    }

    @Test
    void aPathThroughNullInAThreadIsAFailureAndNoMistake() {
        assertThat(endings("x = mutable 1 0; thread; x.0 = x; end; thread; y = x.0.0; end"))
                .containsExactly("pass", "the path goes through null: x.0 is null");
    }

    @Test
    void anUpdateThatLosesFallsOnTheWinnersThunk() {
        assertThat(endings("""
                t = thunk : 1; u = thunk : 1; v = thunk : 1; box = mutable 0 1
                thread; update t u; end
                thread; update t v; end
                thread; box:0 = t:0; collect; expect t:0 == 1; end
                expect u == v; expect t == u; collect; expect live 2""")).containsExactly("pass");
    }

    @Test
    void twoThunksThatAreUpdatedToEachOtherMakeNoCycle() {
        assertThat(endings("t = thunk; u = thunk; thread; update t u; end; thread; update u t; end"))
                .containsExactly("mistake");
    }

    @Test
    void anAwaitThatCanNeverEndIsAMistakeAndOneThatCanIsNot() {
        String waits =
                "x = mutable 0 2; thread; await x:0 == 1; x:1 = 1; end; thread; %s; await x:1 == 1; end; thread; collect; end";
        assertThat(endings(waits.formatted("x:0 = 2"))).containsExactly("mistake");
        assertThat(endings(waits.formatted("x:0 = 1"))).containsExactly("pass");
        assertThatThrownBy(() -> new Runner()
                        .run(new Trial<>(Fixtures.subject("parallel"), Fixtures.scenario(waits.formatted("x:0 = 2")))))
                .hasMessageContaining("can never end");
    }

    @Test
    void aFieldMayVanishUnderAReader() {
        assertThat(endings("t = thunk null; v = immutable; thread; update t v; end; thread; y = t.0; end"))
                .containsExactly("mistake", "pass");
    }

    /**
     * A thief takes the second of two sparks of one object before either maker has returned, and the first maker then
     * stalls.
     */
    @Test
    void aSparkThatIsTakenEarlyIsChargedToTheMakerThatFinishes() {
        try (Heap heap = Fixtures.subject("cheney")
                        .collector()
                        .open(new HardwareMachine(), 64, Settings.DEFAULTS, HeapObserver.NONE);
                Mutator mutator = heap.attach(1)) {
            mutator.allocateMutable(0, 0, 0);
            Node node = Node.mutable(0, 0);
            node.moveTo(mutator.peek(0));
            RawHeap raw = new RawHeap(heap.view(), 64, AccessLog.NONE);
            SparkCheck sparks = new SparkCheck(raw, new RacingUpdates(raw));
            sparks.begin(node);
            sparks.begin(node);
            assertThat(sparks.taken(node.address(), false)).isSameAs(node);
            sparks.finish(node);
            sparks.adopt();
            assertThat(sparks.table().nodes()).isEmpty();
            sparks.taken(node.address(), false);
            assertThatThrownBy(() -> sparks.taken(node.address(), false)).hasMessageContaining("is in no pool");
        }
    }
}
