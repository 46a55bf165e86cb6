package org.gcref.stress.bench;

import java.util.List;
import org.gcref.models.judge.Subject;
import org.gcref.spec.SettingsException;

/** The rows of the benchmarks that put a question to particular collectors. */
public final class Comparisons {
    private Comparisons() {}

    /** Copying and then compaction, whose times at a residency of a third give Sansom's k (section 4). */
    public static List<Subject> crossover(List<Subject> selected) {
        return List.of(named(selected, "cheney"), named(selected, "compact"));
    }

    /** Sansom's equation 7. When compaction costs no more than twice as much as copying, it always pays. */
    public static double crossoverResidency(double k) {
        return k <= 2 ? 0 : (k / 2 - 1) / (k - 1);
    }

    private static Subject named(List<Subject> selected, String name) {
        return selected.stream()
                .filter(subject -> subject.name().equals(name))
                .findFirst()
                .orElseThrow(
                        () -> new SettingsException("this benchmark needs the collector " + name + "; select it too"));
    }
}
