package org.gcref.models.machine.explore;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Every execution that the weak model allows, with no bound, after Kokologiannakis, Marmanis, Gladstein and Vafeiadis,
 * "Truly Stateless, Optimal Dynamic Partial Order Reduction". It enumerates graphs and not schedules, so a load that
 * misses a store is one execution whether it ran before that store or was stale.
 *
 * <p>A run first repeats a graph, and then extends it with accesses of age 0. Each other age gives a graph for a later
 * run, and so does each earlier read that a new store could <em>revisit</em>. The paper avoids making one revisit twice by a
 * condition on what it deletes. This remembers their digests instead.
 */
final class GraphSearch implements Chooser.Series {
    private final Deque<ExecutionGraph> waiting = new ArrayDeque<>();
    private final StateTable revisits = new StateTable();
    private ExecutionGraph graph = new ExecutionGraph();

    /** The graph's steps that this run has still to repeat, by id and in order, and each thread's last node. */
    private final Map<Long, ExecutionGraph.Node> planned = new LinkedHashMap<>();

    private final List<Long> last = new ArrayList<>();

    @Override
    public @Nullable Choice choose(Schedule run) {
        for (ExploredThread thread :
                run.threads().subList(last.size(), run.threads().size())) {
            ExploredThread parent = thread.parent;
            last.add(parent == null ? ExecutionGraph.NONE : last.get(parent.id));
        }
        long ready = run.enabledWithoutWaiting();
        Choice choice = ready == 0
                ? null
                : planned.isEmpty() ? extend(run, Long.numberOfTrailingZeros(ready)) : repeat(run, ready);
        if (choice != null) {
            long id = run.threads().get(choice.thread()).nextId();
            last.set(choice.thread(), run.pending(choice.thread()).writes(choice.age()) ? ~id : id);
        }
        return choice;
    }

    /** The first planned step that can be made. There is none if the memory model forbids the graph. */
    private @Nullable Choice repeat(Schedule run, long ready) {
        for (Map.Entry<Long, ExecutionGraph.Node> step : planned.entrySet()) {
            for (long rest = ready; rest != 0; rest &= rest - 1) {
                int thread = Long.numberOfTrailingZeros(rest);
                int age = run.threads().get(thread).nextId() == step.getKey()
                        ? ageOf(step.getValue(), run.pending(thread))
                        : -1;
                if (age >= 0) {
                    planned.remove(step.getKey());
                    return run.allows(thread, age) ? new Choice(thread, age) : null;
                }
            }
        }
        return null;
    }

    /** -1 if the store that it reads has not been made yet. */
    private int ageOf(ExecutionGraph.Node node, Access access) {
        for (long store :
                node.isStore() ? graph.before(node) : List.of(node.isRead() ? node.source() : ExecutionGraph.NONE)) {
            for (int age = 0; age < access.location().remembered(); age++) {
                if (idOf(access.location().store(age)) == store) {
                    return age;
                }
            }
        }
        return -1;
    }

    private static long idOf(Store store) {
        return store.event == null ? ExecutionGraph.NONE : ~store.event.id;
    }

    private Choice extend(Schedule run, int thread) {
        Access access = run.pending(thread);
        Location location = access.location();
        ExploredThread joined = access.awaited();
        int ages = run.ages(thread);
        boolean onlyStores = access.type() == Access.Type.STORE;
        long id = run.threads().get(thread).nextId();
        ExecutionGraph.Node node = new ExecutionGraph.Node(
                onlyStores ? ~id : id,
                onlyStores,
                access,
                location.key(),
                last.get(thread),
                joined == null ? ExecutionGraph.NONE : last.get(joined.id),
                idOf(location.store(ages - 1)),
                access.change().applyAsLong(0));
        for (int age = 1; age < ages; age++) {
            Store source = location.store(age);
            // An update that is forbidden here may still revisit the read that forbids it.
            if (!onlyStores && (access.writes(age) || run.allows(thread, age))) {
                complete(graph.copy().add(node.reading(idOf(source), source.value)));
            } else if (onlyStores && run.allows(thread, age)) {
                waiting.push(graph.copy().add(node, idOf(source)));
            }
        }
        Store latest = location.store(0);
        ExecutionGraph.Node made = access.reads() ? node.reading(idOf(latest), latest.value) : node;
        if (!onlyStores) {
            graph.add(made);
        }
        if (access.writes(0)) {
            ExecutionGraph.Node store = onlyStores ? made : made.store();
            revisit(graph, store);
            graph.add(store, idOf(latest));
        }
        return new Choice(thread, 0);
    }

    /** Adds the stores that a graph's updates lack, and keeps what comes of that for later runs. */
    private void complete(ExecutionGraph partial) {
        partial.missingStore()
                .ifPresentOrElse(
                        store -> {
                            revisit(partial, store);
                            partial.places(store, store.floor())
                                    .forEach(place -> complete(partial.copy().add(store, place)));
                        },
                        () -> waiting.push(partial));
    }

    private void revisit(ExecutionGraph from, ExecutionGraph.Node store) {
        Set<Long> prefix = null;
        for (int index = 0; index < from.nodes.size(); index++) {
            ExecutionGraph.Node read = from.nodes.get(index);
            if (read.isRead() && read.word() == store.word()) {
                prefix = prefix == null ? from.prefix(store) : prefix;
                ExecutionGraph left = prefix.contains(read.id())
                        ? null
                        : from.revisit(index, store, prefix).orElse(null);
                if (left != null) {
                    for (long place : left.places(store, read.floor())) {
                        completeIfNew(left.copy().add(store, place), index);
                    }
                }
            }
        }
    }

    private void completeIfNew(ExecutionGraph revisited, int read) {
        long digest = revisited.digest(read);
        if (revisits.get(digest) != 0) {
            revisits.put(digest, 0);
            complete(revisited);
        }
    }

    @Override
    public boolean advance(Schedule ended) {
        if (waiting.isEmpty()) {
            return false;
        }
        graph = waiting.pop();
        last.clear();
        planned.clear();
        graph.nodes.forEach(node -> planned.putIfAbsent(node.isStore() ? ~node.id() : node.id(), node));
        return true;
    }

    @Override
    public boolean wasBounded() {
        return false;
    }
}
