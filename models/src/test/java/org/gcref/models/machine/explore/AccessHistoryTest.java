package org.gcref.models.machine.explore;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.gcref.models.machine.explore.AccessHistory.Touch;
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
            assertThat(after(earlier).rival(first, later)).as("%s", later).isEqualTo(races ? there(earlier) : null);
            assertThat(after(earlier).rival(second, later)).isNull();
            assertThat(after(earlier).rival(third, later)).isNull();
        }
    }

    private AccessHistory after(Way way) {
        AccessHistory history = new AccessHistory();
        history.add(there(way));
        return history;
    }

    @Test
    void aLaterAccessDoesNotHideAnEarlierOne() {
        AccessHistory history = after(Way.PLAIN_READ);
        history.add(0, 1, Way.ATOMIC_READ);
        third.clock = Clocks.join(third.clock, first.clock);
        assertThat(history.rival(third, Way.ATOMIC_WRITE)).isEqualTo(there(Way.PLAIN_READ));
    }

    private static Touch there(Way way) {
        return new Touch(1, 1, way, "an access", "there", 0);
    }
}
