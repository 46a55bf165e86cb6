package org.gcref.models.machine.explore;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.gcref.models.machine.explore.AccessHistory.Rival;
import org.gcref.models.machine.explore.AccessHistory.Way;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccessHistoryTest {
    private final ExploredThread first = new ExploredThread(0, "first", null);
    private final ExploredThread second = new ExploredThread(1, "second", null);
    private final ExploredThread third = new ExploredThread(2, "third", null);

    @ParameterizedTest
    @CsvSource({
        "PLAIN_WRITE, PLAIN_WRITE PLAIN_READ ATOMIC_WRITE ATOMIC_READ",
        "PLAIN_READ, PLAIN_WRITE ATOMIC_WRITE",
        "ATOMIC_WRITE, PLAIN_WRITE PLAIN_READ",
        "ATOMIC_READ, PLAIN_WRITE"
    })
    void twoAccessesRaceIfOneWritesOneIsPlainAndNeitherKnowsOfTheOther(Way earlier, String racing) {
        third.clock = Clocks.join(third.clock, second.clock);
        for (Way later : Way.values()) {
            boolean races = List.of(racing.split(" ", -1)).contains(later.name());
            assertThat(after(earlier).touch(first, later, "here"))
                    .as("%s", later)
                    .isEqualTo(races ? new Rival(1, earlier, "there") : null);
            assertThat(after(earlier).touch(second, later, "here")).isNull();
            assertThat(after(earlier).touch(third, later, "here")).isNull();
        }
    }

    private AccessHistory after(Way way) {
        AccessHistory history = new AccessHistory();
        assertThat(history.touch(second, way, "there")).isNull();
        return history;
    }

    @Test
    void aLaterAccessDoesNotHideAnEarlierOne() {
        AccessHistory history = after(Way.PLAIN_READ);
        assertThat(history.touch(first, Way.ATOMIC_READ, "here")).isNull();
        third.clock = Clocks.join(third.clock, first.clock);
        assertThat(history.touch(third, Way.ATOMIC_WRITE, "here")).isEqualTo(new Rival(1, Way.PLAIN_READ, "there"));
    }
}
