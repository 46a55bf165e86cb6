package org.gcref.models.harness.run;

import java.time.Duration;
import java.util.Map;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.machine.explore.Exploration;
import org.gcref.models.oracle.heap.Census;

/**
 * How a run ended.
 *
 * @param failure null if all held
 * @param census what was live after the last collection that the program asked for; null if there was none
 * @param statistics the collector's own figures, if all held
 * @param exploration what the explorer established, if the trial was a search
 * @param time how long it took, on which no verdict depends
 */
public record Outcome(
        @Nullable Failure failure,
        @Nullable Census census,
        long collections,
        Map<String, Number> statistics,
        Ending ending,
        @Nullable Exploration exploration,
        Duration time) {
    /** What ended a run. */
    public enum Ending {
        /** Its last statement, or its failure. */
        ITS_OWN,
        /** A fair refusal, in a program that {@linkplain Program#mayEndEarly may end early}. */
        OUT_OF_ROOM,
        /** The watchdog. The run's thread may still be spinning. */
        ABANDONED
    }

    Outcome with(Failure explained) {
        return new Outcome(explained, census, collections, statistics, ending, exploration, time);
    }

    public boolean abandoned() {
        return ending == Ending.ABANDONED;
    }

    /** How many schedules the explorer ran. */
    public long schedules() {
        return exploration == null ? 0 : exploration.schedules();
    }
}
