package org.gcref.models.program.generate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gcref.models.Fixtures;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.gate.PlannedTrial;
import org.gcref.models.harness.gate.Trials;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.oracle.Probe;
import org.gcref.models.oracle.Subject;
import org.gcref.reference.Node;
import org.gcref.spec.Header;
import org.gcref.spec.HeapView;
import org.gcref.spec.Mutator;

/** Notes what runs really meet, by looking at their heaps rather than at the generator's intentions. */
public final class Reach implements Probe {
    private final Map<String, Integer> programs = new TreeMap<>();
    private final Set<String> seen = new HashSet<>();
    private int allocations;
    private int collectingAllocations;
    private boolean refused;
    private String phase = "phase.none";

    /** For each feature and each step that a collector announced, the number of generated programs that reached it. */
    public static Map<String, Integer> of(Subject subject, Predicate<Map<String, Integer>> enough) {
        Reach reach = new Reach();
        Runner runner = new Runner(Runner.DEFAULT_PATIENCE, reach);
        Iterator<PlannedTrial> trials = Trials.programs(subject, Fixtures.SEED, Budget.PROGRAMS);
        do {
            Outcome outcome = runner.run(trials.next().get());
            assertThat(outcome.failure()).isNull();
            reach.note("a program", true);
            reach.note("its end", outcome.ending() == Outcome.Ending.ITS_OWN);
            reach.endProgram();
        } while (trials.hasNext() && !enough.test(reach.programs));
        return reach.programs;
    }

    private void endProgram() {
        note("a collection at every allocation", allocations >= 10 && collectingAllocations == allocations);
        note("a heap that collects all the time", collectingAllocations >= 10 && collectingAllocations < allocations);
        seen.forEach(feature -> programs.merge(feature, 1, Integer::sum));
        seen.clear();
        allocations = 0;
        collectingAllocations = 0;
        refused = false;
        phase = "phase.none";
    }

    /** What the runs since the last program have met. */
    public Set<String> seen() {
        return seen;
    }

    private void note(String feature, boolean reached) {
        if (reached) {
            seen.add(feature);
        }
    }

    @Override
    public void collecting(List<Node> roots, List<Node> live, HeapView view) {
        List<Node> rooted = roots.stream().filter(Objects::nonNull).toList();
        note("duplicate roots", new HashSet<>(rooted).size() < rooted.size());
        Set<Long> addresses = live.stream().map(node -> (long) node.address()).collect(Collectors.toSet());
        Map<Node, Set<Node>> parents = new HashMap<>();
        for (Node node : live) {
            note("a one-word object", node.size() == 1);
            note("a huge object", node.size() > 500);
            note(
                    "data like an address",
                    IntStream.range(0, node.dataWords()).anyMatch(at -> addresses.contains(node.data(at))));
            for (int field = 0; field < node.pointers(); field++) {
                Node child = node.field(field);
                long header = view.word(node.address());
                int raw = Header.isElided(header, field)
                        ? 0
                        : (int) view.word(Header.fieldAddress(node.address(), header, field));
                note("a duplicate", raw != 0 && raw != child.address() && chain(view, raw) == 0);
                note("a self-loop", child == node);
                if (child != null && child != node) {
                    parents.computeIfAbsent(child, key -> new HashSet<>()).add(node);
                }
            }
        }
        note("sharing", parents.values().stream().anyMatch(set -> set.size() > 1));
        note("a cycle", hasCycle(parents));
        for (Mutator mutator : view.mutators()) {
            note(
                    "an indirection chain",
                    IntStream.range(0, mutator.slots()).anyMatch(slot -> chain(view, mutator.peek(slot)) > 2));
        }
        note("a collection among threads", view.mutators().size() > 2);
    }

    /** Peels off the objects without parents. Whatever remains lies on or below a cycle. */
    private static boolean hasCycle(Map<Node, Set<Node>> parents) {
        for (int before = -1; before != parents.size(); ) {
            before = parents.size();
            parents.values().removeIf(set -> set.stream().noneMatch(parents::containsKey));
        }
        return !parents.isEmpty();
    }

    /** How many indirections lie between a pointer and its object. */
    static int chain(HeapView view, int pointer) {
        int length = 0;
        for (int at = pointer; at != 0 && Header.isIndirection(view.word(at)); at = Header.target(view.word(at))) {
            length++;
        }
        return length;
    }

    @Override
    public void allocated(boolean succeeded, long collections) {
        allocations += succeeded ? 1 : 0;
        collectingAllocations += succeeded && collections > 0 ? 1 : 0;
        note("exhaustion", !succeeded && collections > 0);
        note("recovery", succeeded && refused);
        refused |= !succeeded && collections > 0;
    }

    @Override
    public void racingLoad() {
        note("a racing load", true);
    }

    @Override
    public void step(String step) {
        note(step, true);
        phase = step.startsWith("phase.") ? step : phase;
        note(step.replace("barrier.", "") + "/" + phase, step.startsWith("barrier."));
    }
}
