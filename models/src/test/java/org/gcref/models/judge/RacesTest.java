package org.gcref.models.judge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import org.gcref.models.Fixtures;
import org.gcref.models.run.Failure;
import org.gcref.models.run.Runner;
import org.gcref.models.run.Trial;
import org.gcref.models.scenario.Mistake;
import org.gcref.models.scenario.Scenario;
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
    void aFieldMayVanishUnderAReader() {
        assertThat(endings("t = thunk null; v = immutable; thread; update t v; end; thread; y = t.0; end"))
                .containsExactly("mistake", "pass");
    }
}
