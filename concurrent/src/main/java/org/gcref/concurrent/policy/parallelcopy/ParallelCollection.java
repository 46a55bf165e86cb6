package org.gcref.concurrent.policy.parallelcopy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.concurrent.runtime.roots.RootSet;
import org.gcref.concurrent.runtime.weak.RetainedReferences;
import org.gcref.concurrent.scheduler.WorkerGang;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Cell;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** Runs a collection: condemns the young spaces, sets the workers to them, and frees what they leave. */
public final class ParallelCollection {
    private final ParallelContext context;
    private final BlockDescriptors blocks;
    private final Words counters;
    private final Cell<Optional<RootTasks>> tasks;
    private final WorkerGang gang;

    public ParallelCollection(ParallelContext context) {
        this.context = context;
        blocks = context.blocks();
        counters = context.machine().words("job.counters", 2);
        Cell<Optional<RootTasks>> current = context.machine().cell("job", Optional.empty());
        tasks = current;
        gang = new WorkerGang(
                context.machine(),
                context.tuning().workers(),
                number -> new CopyWorker(context, current.get().orElseThrow(), number).run());
    }

    /** Collects generations 0 to {@code oldest}. The world must be stopped. */
    public void collect(int oldest, RootSet roots) {
        context.machine().announce(ParallelMonitors.AT_REST);
        boolean full = oldest == context.tuning().generations() - 1;
        boolean balanced = full || context.tuning().balancesYoung();
        tasks.set(Optional.of(RootTasks.prepare(context, counters, takeRemembered(oldest), roots.all(), balanced)));
        if (context.tuning().duplicates()) {
            roots.stable().forEach(this::forbidDuplicates);
        }
        int[] fromSpace = new int[context.tuning().firstSpaceOf(oldest + 1)];
        Arrays.setAll(fromSpace, this::condemn);
        if (full) {
            context.pinned().forgetHoles();
        }
        roots.pinned().forEach(pin -> blocks.hold(blocks.blockOf(pin.pointer())));
        context.machine().announce(ParallelMonitors.CONDEMNED);
        context.statistics().begin();
        runWorkers();
        RetainedReferences retained = roots.process(full ? Scope.FULL : Scope.MINOR, this::hasTraced);
        if (!retained.slots().isEmpty()) {
            tasks.set(Optional.of(RootTasks.followUp(context, counters, retained.slots())));
            runWorkers();
        }
        context.statistics().collected();
        for (int first : fromSpace) {
            release(first);
        }
        retained.commit(context::isOldest);
        context.machine().announce(ParallelMonitors.AT_REST);
    }

    private void runWorkers() {
        context.termination().reset();
        gang.run();
    }

    private boolean hasTraced(@Address int object) {
        int block = blocks.blockOf(object);
        long state = blocks.state(block);
        if (BlockDescriptors.isRetained(state)) {
            return PinnedBlocks.isMarked(context.memory().get(object));
        }
        return !BlockDescriptors.isCondemned(state)
                || (BlockDescriptors.isLarge(state)
                        ? blocks.claimedSpace(block) != BlockDescriptors.NONE
                        : Header.isForwarded(context.memory().get(object)));
    }

    private void forbidDuplicates(Words stablePointers) {
        HeapMemory memory = context.memory();
        Set<Integer> followed = new HashSet<>();
        for (int slot = 0; slot < stablePointers.length(); slot++) {
            @Address int object = stablePointers.getPointer(slot);
            while (object != Addresses.NULL && Header.isIndirection(memory.get(object)) && followed.add(object)) {
                object = Header.target(memory.get(object));
            }
            if (object != Addresses.NULL && Forwarding.mayDuplicate(memory.get(object))) {
                memory.set(object, memory.get(object) | Forwarding.SINGLE);
            }
        }
    }

    /** Empties every remembered set. Those of the older generations are roots, and the scan fills all of them again. */
    private List<Words> takeRemembered(int oldest) {
        List<Words> roots = new ArrayList<>();
        for (int generation = context.tuning().generations() - 1; generation > 0; generation--) {
            @Address int[] objects = context.remembered().get(generation).drain();
            if (generation > oldest && objects.length > 0) {
                Words words = context.machine().words("remembered roots", objects.length);
                for (int index = 0; index < objects.length; index++) {
                    words.set(index, objects[index]);
                }
                roots.add(words);
            }
        }
        return roots;
    }

    private int condemn(int space) {
        context.openBlocks().forget(space);
        int first = context.spaces().detach(space);
        for (int block = first; block != BlockDescriptors.NONE; block = blocks.link(block)) {
            blocks.condemn(block);
        }
        return first;
    }

    /** Frees a list of from-space blocks, except for those with survivors in place, which are relinked. */
    private void release(int first) {
        for (int block = first; block != BlockDescriptors.NONE; ) {
            int next = blocks.link(block);
            long state = blocks.state(block);
            if (BlockDescriptors.isLarge(state) && blocks.claimedSpace(block) != BlockDescriptors.NONE) {
                context.spaces().addLarge(blocks.claimedSpace(block), block);
                blocks.settleClaim(block);
            } else if (!BlockDescriptors.isRetained(state) || !PinnedBlocks.sweep(context, block)) {
                int size = BlockDescriptors.isLarge(state) ? blocks.groupSize(block) : 1;
                blocks.setState(block, BlockDescriptors.UNUSED);
                context.memory().discard(blocks.start(block), blocks.start(block + size));
                context.allocator().freeWhileAlone(block, size);
            }
            block = next;
        }
    }

    public void close() {
        gang.shutDown();
    }
}
