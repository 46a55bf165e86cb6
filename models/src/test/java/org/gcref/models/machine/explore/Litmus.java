package org.gcref.models.machine.explore;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Task;
import org.gcref.spec.machine.Words;

/** A tiny program: threads that each return what they have read, over a few words. */
record Litmus(List<BiFunction<Machine, Words, String>> threads) {
    static final int X = 0;
    static final int Y = 1;
    static final Search WEAK = Search.of(Search.ALL, Search.ALL);
    static final Search SC = WEAK.sequentiallyConsistent();

    @SafeVarargs
    @SuppressWarnings("varargs")
    static Litmus of(BiFunction<Machine, Words, String>... threads) {
        return new Litmus(List.of(threads));
    }

    /** Runs it once, and gives the threads' results, followed by the words if {@code withWords}. */
    String run(Machine machine, boolean withWords) {
        Words words = machine.words("words", 11);
        String[] results = new String[threads.size()];
        List<Task> tasks = IntStream.range(0, results.length)
                .mapToObj(at -> machine.spawn(
                        "thread " + at, () -> results[at] = threads.get(at).apply(machine, words)))
                .toList();
        tasks.forEach(Task::join);
        return String.join("", results) + (withWords ? "|" + words.get(X) + "," + words.get(Y) : "");
    }

    Exploration explore(Search search, boolean withWords, Set<String> outcomes) {
        return Explorer.explore(search, "litmus", machine -> outcomes.add(run(machine, withWords)), step -> {});
    }

    Exploration explore(Search search) {
        return explore(search, false, new HashSet<>());
    }

    Set<String> outcomes(Search search) {
        Set<String> outcomes = new TreeSet<>();
        Exploration exploration = explore(search, false, outcomes);
        assertThat(exploration.counterexample()).isNull();
        assertThat(exploration.finished()).isTrue();
        return outcomes;
    }
}
