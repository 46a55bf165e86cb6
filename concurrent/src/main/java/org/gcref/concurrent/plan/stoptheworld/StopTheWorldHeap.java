package org.gcref.concurrent.plan.stoptheworld;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.gcref.concurrent.alloc.AllocationArea;
import org.gcref.concurrent.alloc.AllocationBuffer;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.runtime.mutator.BaseHeap;
import org.gcref.concurrent.runtime.mutator.BaseMutator;
import org.gcref.concurrent.runtime.mutator.FeatureMutator;
import org.gcref.concurrent.runtime.mutator.MutatorWorld;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Mutator;
import org.gcref.spec.Option;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.qual.Address;

/** Joins a {@link StopTheWorldPlan} to mutators, safepoints and allocation buffers. */
public final class StopTheWorldHeap implements BaseHeap {
    private static final Option ALLOCATION_AREA = Option.number(
            "allocation-area",
            "The most words allocated between two collections. With 0, every allocation collects.",
            0,
            Addresses.MAX_HEAP_WORDS,
            Addresses.MAX_HEAP_WORDS,
            0,
            12);

    private static final Option BUFFER_WORDS = Option.number(
                    "buffer-words",
                    "The words that a mutator takes from the allocation area at once.",
                    1,
                    1 << 24,
                    1024,
                    1,
                    8)
            .whenExplored(8);

    private final MutatorWorld<BumpMutator> world;
    private final AllocationArea area;
    private final StopTheWorldPlan plan;
    private final int bufferWords;

    public StopTheWorldHeap(
            Machine machine,
            int words,
            Settings settings,
            HeapObserver observer,
            Function<StopTheWorldContext, StopTheWorldPlan> planner) {
        HeapMemory memory = new HeapMemory(machine, words);
        world = new MutatorWorld<>(machine, memory);
        area = new AllocationArea(machine, settings.number(ALLOCATION_AREA));
        bufferWords = settings.number(BUFFER_WORDS);
        plan = planner.apply(new StopTheWorldContext(machine, memory, area, observer));
    }

    /** A collector's own options, followed by those of every bump heap. */
    public static List<Option> options(Option... own) {
        List<Option> options = new ArrayList<>(List.of(own));
        options.add(ALLOCATION_AREA);
        options.add(BUFFER_WORDS);
        return List.copyOf(options);
    }

    @Override
    public Mutator attach(int slots) {
        return world.attach(slots, this::newMutator);
    }

    private BumpMutator newMutator(int slots) {
        return world.add(new BumpMutator(slots));
    }

    private @Address int refill(AllocationBuffer buffer, int words) {
        retire(buffer);
        return area.refill(buffer, words, bufferWords) ? buffer.take(words) : Addresses.NULL;
    }

    private @Address int collectAndTake(int words) {
        collectStopped(Scope.MINOR, words);
        @Address int object = area.takeWhileStopped(words);
        return object != Addresses.NULL ? object : plan.reserveElsewhere(words);
    }

    private void retire(AllocationBuffer buffer) {
        area.retire(buffer, world.memory());
    }

    private void collectStopped(Scope scope, int request) {
        retireBuffers();
        plan.collect(scope, request, world.roots());
    }

    private void retireBuffers() {
        for (BumpMutator mutator : world.mutators()) {
            retire(mutator.buffer);
        }
    }

    @Override
    public MutatorWorld<?> world() {
        return world;
    }

    @Override
    public List<Region> regions() {
        return plan.regions();
    }

    private final class BumpMutator extends FeatureMutator {
        private final AllocationBuffer buffer;

        BumpMutator(int slots) {
            super(world, slots);
            buffer = new AllocationBuffer(world.machine());
        }

        @Override
        protected @Address int take(long header) {
            return buffer.take(Header.size(header));
        }

        @Override
        protected @Address int reserve(long header) {
            int words = Header.size(header);
            return world.allocateOrCollect(() -> refill(buffer, words), () -> collectAndTake(words));
        }

        @Override
        protected void postWriteBarrier(@Address int object, @Address int value) {
            plan.postWriteBarrier(object, value);
        }

        @Override
        protected void rangeBarrier(@Address int object, @Address int first, int count, Runnable copy) {
            copy.run();
            plan.postCopyBarrier(object);
        }

        @Override
        protected BaseMutator sibling(int slots) {
            return newMutator(slots);
        }

        @Override
        protected void release() {
            retire(buffer);
        }

        @Override
        public void collect(Scope scope) {
            requireRunning();
            world.stopAndRun(() -> collectStopped(scope, 0));
        }

        @Override
        public void inspect(Runnable inspection) {
            requireRunning();
            world.stopAndRun(() -> {
                retireBuffers();
                inspection.run();
            });
        }
    }
}
