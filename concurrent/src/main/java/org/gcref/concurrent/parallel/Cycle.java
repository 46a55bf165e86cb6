package org.gcref.concurrent.parallel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.gcref.concurrent.blocks.Blocks;
import org.gcref.concurrent.runtime.HeapMemory;
import org.gcref.concurrent.runtime.StoppedRoots;
import org.gcref.concurrent.runtime.Verdict;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Cell;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** Runs a collection: condemns the young spaces, sets the workers to them, and frees what they leave. */
final class Cycle {
    private final Parts parts;
    private final Blocks blocks;
    private final Words counters;
    private final Cell<Optional<Job>> job;
    private final Crew crew;

    Cycle(Parts parts) {
        this.parts = parts;
        blocks = parts.blocks();
        counters = parts.machine().words("job.counters", 2);
        Cell<Optional<Job>> current = parts.machine().cell("job", Optional.empty());
        job = current;
        crew = new Crew(
                parts.machine(),
                parts.tuning().workers(),
                number -> new Worker(parts, current.get().orElseThrow(), number).run());
    }

    /** Collects generations 0 to {@code oldest}. The world must be stopped. */
    void collect(int oldest, StoppedRoots roots) {
        parts.machine().announce(ParallelChecks.AT_REST);
        job.set(Optional.of(Job.prepare(parts, counters, takeRemembered(oldest), roots.all())));
        if (parts.tuning().duplicates()) {
            roots.stable().forEach(this::forbidDuplicates);
        }
        int[] fromSpace = new int[parts.tuning().firstSpaceOf(oldest + 1)];
        Arrays.setAll(fromSpace, this::condemn);
        parts.machine().announce(ParallelChecks.CONDEMNED);
        runWorkers();
        Verdict verdict =
                roots.judge(oldest == parts.tuning().generations() - 1 ? Scope.FULL : Scope.MINOR, this::hasTraced);
        if (!verdict.slots().isEmpty()) {
            job.set(Optional.of(Job.followUp(parts, counters, verdict.slots())));
            runWorkers();
        }
        for (int first : fromSpace) {
            release(first);
        }
        verdict.commit(parts::isOldest);
        parts.machine().announce(ParallelChecks.AT_REST);
    }

    private void runWorkers() {
        parts.termination().reset();
        crew.run();
        parts.statistics().collected();
    }

    private boolean hasTraced(@Address int object) {
        int block = blocks.blockOf(object);
        long state = blocks.state(block);
        return !Blocks.isCondemned(state)
                || (Blocks.isLarge(state)
                        ? blocks.claimedSpace(block) != Blocks.NONE
                        : Header.isForwarded(parts.memory().get(object)));
    }

    private void forbidDuplicates(Words stablePointers) {
        HeapMemory memory = parts.memory();
        Set<Integer> followed = new HashSet<>();
        for (int slot = 0; slot < stablePointers.length(); slot++) {
            @Address int object = Addresses.of(stablePointers.get(slot));
            while (object != Addresses.NULL && Header.isIndirection(memory.get(object)) && followed.add(object)) {
                object = Header.target(memory.get(object));
            }
            if (object != Addresses.NULL && Claim.mayDuplicate(memory.get(object))) {
                memory.set(object, memory.get(object) | Claim.SINGLE);
            }
        }
    }

    /** Empties every remembered set. Those of the older generations are roots, and the scan fills all of them again. */
    private List<Words> takeRemembered(int oldest) {
        List<Words> roots = new ArrayList<>();
        for (int generation = parts.tuning().generations() - 1; generation > 0; generation--) {
            long[] objects = parts.remembered().get(generation).drain();
            if (generation > oldest && objects.length > 0) {
                Words words = parts.machine().words("remembered roots", objects.length);
                for (int index = 0; index < objects.length; index++) {
                    words.set(index, objects[index]);
                }
                roots.add(words);
            }
        }
        return roots;
    }

    private int condemn(int space) {
        parts.openBlocks().forget(space);
        int first = parts.spaces().detach(space);
        for (int block = first; block != Blocks.NONE; block = blocks.link(block)) {
            blocks.condemn(block);
        }
        return first;
    }

    /** Frees a list of from-space blocks, except for the large objects that were claimed, which are relinked. */
    private void release(int first) {
        for (int block = first; block != Blocks.NONE; ) {
            int next = blocks.link(block);
            long state = blocks.state(block);
            if (!Blocks.isLarge(state) || blocks.claimedSpace(block) == Blocks.NONE) {
                int size = Blocks.isLarge(state) ? blocks.groupSize(block) : 1;
                blocks.setState(block, Blocks.UNUSED);
                parts.memory().discard(blocks.start(block), blocks.start(block + size));
                parts.allocator().freeWhileAlone(block, size);
            } else {
                parts.spaces().addLarge(blocks.claimedSpace(block), block);
                blocks.settleClaim(block);
            }
            block = next;
        }
    }

    void close() {
        crew.dismiss();
    }
}
