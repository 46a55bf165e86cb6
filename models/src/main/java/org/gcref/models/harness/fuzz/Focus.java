package org.gcref.models.harness.fuzz;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.gcref.models.harness.instrument.MethodProbes;
import org.gcref.models.machine.Feedback;
import org.gcref.models.machine.LongSet;

/** The methods that a search aims at: those that have been changed, or that are new to the corpus. */
final class Focus {
    /** With more probes than this, looking closely at each would slow every run and single out none. */
    private static final int MOST_CLOSE_UP = 150;

    /** With more than this share of the methods it is no focus. */
    private static final int MOST_PERCENT = 30;

    final List<MethodProbes> methods;
    private final boolean closeUp;
    private final LongSet loci = new LongSet();
    private final List<Integer> probes = new ArrayList<>();
    private final boolean narrow;

    Focus(List<MethodProbes> all, Predicate<MethodProbes> chosen) {
        methods = all.stream().filter(chosen).toList();
        for (MethodProbes method : methods) {
            for (int site : method.sites().keySet()) {
                loci.add(site);
            }
            for (MethodProbes.Probe probe : method.probes()) {
                probes.add(probe.id());
                loci.add(probe.id());
            }
        }

        narrow = !probes.isEmpty() && 100 * methods.size() <= MOST_PERCENT * all.size();
        closeUp = narrow && probes.size() <= MOST_CLOSE_UP;
    }

    /** The probes whose operands and paths are features. */
    List<Integer> closeUps() {
        return closeUp ? probes : List.of();
    }

    /** Whether it singles a probe or a call site out. */
    boolean contains(int locus) {
        return narrow && loci.indexOf(locus) >= 0;
    }

    /** How near a run has come to it. Each implies those before it. */
    enum Reach {
        ANYWHERE,
        INSIDE,
        RACING
    }

    Reach reachOf(Feedback run) {
        if (run.racesInFocus()) {
            return Reach.RACING;
        }
        return narrow && probes.stream().anyMatch(probe -> run.saw(probe, 0) || run.saw(probe, 1) || run.saw(probe, 2))
                ? Reach.INSIDE
                : Reach.ANYWHERE;
    }

    static List<Long> boundariesOf(List<MethodProbes> methods) {
        return methods.stream()
                .flatMap(method -> method.boundaries().stream())
                .distinct()
                .sorted()
                .toList();
    }
}
