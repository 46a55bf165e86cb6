package org.gcref.models.mutation.audit;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.machine.RunThread;
import org.gcref.models.mutation.patch.PatchedBuild;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.BadInput;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Collector;

/**
 * Which of the explorer's trials reach each ordering. It runs them on a build in which every ordering reports itself.
 */
public final class OrderingCoverage {
    /** For each thread that runs trials, what its present trial has reached. */
    private static final Map<Thread, boolean[]> REACHED = new ConcurrentHashMap<>();

    private final List<Ordering> orderings;
    private final PatchedBuild build;
    private final List<Entry> entries = new ArrayList<>();

    /** A trial that the collector passes, and how many schedules that takes. */
    record Entry(Trial<Scenario> trial, long schedules, BitSet reached) {}

    OrderingCoverage(List<Ordering> orderings, Map<String, String> sources) {
        this.orderings = orderings;
        Map<String, String> edited = new TreeMap<>();
        // Last first, so that the places of the others stay right.
        for (int number = orderings.size() - 1; number >= 0; number--) {
            Ordering.Call call = orderings.get(number).call();
            edited.put(
                    call.file(),
                    new StringBuilder(edited.getOrDefault(call.file(), sources.getOrDefault(call.file(), "")))
                            .insert(call.receiverEnd(), ")")
                            .insert(call.start(), OrderingCoverage.class.getName() + ".reach(" + number + ", ")
                            .toString());
        }
        build = PatchedBuild.of(edited);
    }

    /** The edited source calls this with each access's receiver. */
    public static <T> T reach(int ordering, T receiver) {
        boolean[] reached = REACHED.get(RunThread.owner());
        if (reached != null) {
            reached[ordering] = true;
        }
        return receiver;
    }

    /** Runs a collector's trials. */
    void add(Runner runner, Subject subject, List<Trial<Scenario>> trials) {
        Collector reporting = build.rebuild(subject).collector();
        boolean[][] reached = new boolean[trials.size()][orderings.size()];
        int before = entries.size();
        runner.firstFailure(
                        IntStream.range(0, trials.size())
                                .<Supplier<Trial<Scenario>>>mapToObj(index -> () -> {
                                    REACHED.put(RunThread.owner(), reached[index]);
                                    return trials.get(index).on(reporting);
                                })
                                .iterator(),
                        outcome -> {
                            int index = entries.size() - before;
                            BitSet bits = new BitSet();
                            IntStream.range(0, orderings.size())
                                    .filter(number -> reached[index][number])
                                    .forEach(bits::set);
                            entries.add(new Entry(trials.get(index), outcome.schedules(), bits));
                        })
                .ifPresent(failed -> {
                    throw new BadInput("gcref: " + subject.name() + " fails "
                            + failed.trial().program().name() + " with nothing weakened; see gcref check");
                });
    }

    /** The trials that reach an ordering. */
    List<Entry> reaching(Ordering ordering) {
        int number = orderings.indexOf(ordering);
        return entries.stream().filter(entry -> entry.reached().get(number)).toList();
    }
}
