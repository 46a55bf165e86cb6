package org.gcref.models.run;

import java.util.Map;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.explore.Exploration;
import org.gcref.models.judge.Census;

/**
 * How a run ended.
 *
 * @param failure null if all held
 * @param census what was live after the last collection that the program asked for; null if there was none
 * @param statistics the collector's own figures, if all held
 * @param abandoned whether the watchdog gave up on the run, whose thread may still be spinning
 * @param exploration what the explorer established, if the trial was a search
 */
public record Outcome(
        @Nullable Failure failure,
        @Nullable Census census,
        long collections,
        Map<String, Number> statistics,
        boolean abandoned,
        @Nullable Exploration exploration) {
    Outcome(
            @Nullable Failure failure,
            @Nullable Census census,
            long collections,
            Map<String, Number> statistics,
            boolean abandoned) {
        this(failure, census, collections, statistics, abandoned, null);
    }
}
