package org.gcref.concurrent.collectors.parallel;

import java.util.List;
import java.util.Map;
import org.gcref.concurrent.alloc.AllocationBuffer;
import org.gcref.concurrent.barrier.RememberedFlag;
import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.concurrent.policy.parallelcopy.BlockDefragmenter;
import org.gcref.concurrent.policy.parallelcopy.ParallelCollection;
import org.gcref.concurrent.policy.parallelcopy.ParallelContext;
import org.gcref.concurrent.policy.parallelcopy.ParallelMonitors;
import org.gcref.concurrent.policy.parallelcopy.PinnedBlocks;
import org.gcref.concurrent.runtime.mutator.BaseHeap;
import org.gcref.concurrent.runtime.mutator.BaseMutator;
import org.gcref.concurrent.runtime.mutator.FeatureMutator;
import org.gcref.concurrent.runtime.mutator.MutatorWorld;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Layout;
import org.gcref.spec.Mutator;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** Joins the blocks and the workers to mutators and safepoints. */
final class ParallelHeap implements BaseHeap {
    private final ParallelContext context;
    private final BlockDescriptors blocks;
    private final HeapObserver observer;
    private final MutatorWorld<ParallelMutator> world;
    private final GenerationTrigger trigger;
    private final ParallelCollection cycle;

    ParallelHeap(ParallelContext context, HeapObserver observer) {
        this.context = context;
        this.observer = observer;
        blocks = context.blocks();
        world = new MutatorWorld<>(context.machine(), context.memory());
        ParallelMonitors.register(context, world);
        if (context.tuning().mayDuplicate()) {
            world.sharedRoots().references().policy().holdImmutableKeys();
        }
        trigger = GenerationTrigger.create(context);
        cycle = new ParallelCollection(context);
    }

    @Override
    public Mutator attach(int slots) {
        return world.attach(slots, count -> world.add(new ParallelMutator(count)));
    }

    /** Collects what is due, and everything if that leaves no room for the request. */
    private void collectFor(int request) {
        int all = context.tuning().generations() - 1;
        int oldest = trigger.oldestDue();
        collectStopped(oldest, request);
        if (oldest < all && !(context.withinReserve(request) && context.hasRun(request))) {
            collectStopped(all, request);
        }
    }

    private void collectStopped(int oldest, int request) {
        retireNurseries();
        boolean full = oldest == context.tuning().generations() - 1;
        if (full) {
            observer.beforeCollection(Scope.FULL);
        } else {
            observer.beforePartialCollection(oldest);
        }
        cycle.collect(oldest, world.roots());
        BlockDefragmenter.runIfNeeded(context, full ? request : 0, world::roots);
        trigger.collected(oldest);
        world.mutators().forEach(mutator -> mutator.taken.set(0, 0));
        observer.afterCollection(Layout.UNSPECIFIED);
    }

    private void retireNurseries() {
        world.mutators().forEach(ParallelMutator::release);
    }

    @Override
    public MutatorWorld<?> world() {
        return world;
    }

    @Override
    public List<Region> regions() {
        return blocks.peekRegions(context.memory().end(), (start, top, space) -> {
            int generation = context.tuning().generationOf(space);
            return new Region(
                    start,
                    top,
                    Region.Use.OBJECTS,
                    generation,
                    space - context.tuning().firstSpaceOf(generation));
        });
    }

    @Override
    public Map<String, Number> statistics() {
        return context.statistics().report(context, regions());
    }

    @Override
    public void close() {
        cycle.close();
    }

    private final class ParallelMutator extends FeatureMutator {
        /** The unused part of this mutator's nursery block. */
        private final AllocationBuffer nursery;

        /** The words of the blocks that it has taken since the last collection. */
        private final Words taken;

        ParallelMutator(int slots) {
            super(world, slots);
            nursery = new AllocationBuffer(context.machine());
            taken = context.machine().words("nursery.taken", 1);
        }

        @Override
        protected @Address int take(long header) {
            int words = Header.size(header);
            return context.reserve().isLarge(words) ? Addresses.NULL : nursery.take(words);
        }

        @Override
        protected @Address int reserve(long header) {
            return refill(Header.size(header));
        }

        @Override
        protected @Address int reservePinned(long header) {
            int words = Header.size(header);
            if (context.pinned().admits(words)) {
                return world.allocateOrCollect(() -> takePinned(words, false), () -> {
                    collectFor(blocks.blockWords());
                    return takePinned(words, true);
                });
            }
            @Address int object = refill(words);
            if (object != Addresses.NULL) {
                blocks.pinForLife(blocks.blockOf(object));
            }
            return object;
        }

        private @Address int takePinned(int words, boolean justCollected) {
            @Address int object = context.pinned().take(words);
            int block =
                    object == Addresses.NULL ? trigger.takePinned(justCollected, taken.get(0)) : BlockDescriptors.NONE;
            if (block == BlockDescriptors.NONE) {
                return object;
            }
            taken.set(0, taken.get(0) + blocks.blockWords());
            return context.pinned().open(block, words);
        }

        private @Address int refill(int words) {
            return world.allocateOrCollect(() -> takeBlocks(words, false), () -> {
                collectFor(words);
                return takeBlocks(words, true);
            });
        }

        private @Address int takeBlocks(int words, boolean justCollected) {
            int block = trigger.take(words, justCollected, taken.get(0));
            if (block == BlockDescriptors.NONE) {
                return Addresses.NULL;
            }
            taken.set(0, taken.get(0) + (long) context.blocksFor(words) * blocks.blockWords());
            if (context.reserve().isLarge(words)) {
                return blocks.start(block);
            }
            release();
            blocks.own(block);
            nursery.assign(blocks.start(block), blocks.start(block + 1));
            return nursery.take(words);
        }

        /** Gives up the nursery block, whose descriptor then says how far it was filled. */
        @Override
        protected void release() {
            if (nursery.end() != Addresses.NULL) {
                int block = blocks.blockOf(nursery.end()) - 1;
                blocks.setTop(block, nursery.next());
                blocks.disown(block);
                nursery.assign(Addresses.NULL, Addresses.NULL);
            }
        }

        @Override
        protected void postWriteBarrier(@Address int object, @Address int value) {
            int generation = generationOf(object);
            if (generation > 0
                    && value != Addresses.NULL
                    && generationOf(value) < generation
                    && RememberedFlag.claim(context.memory(), object)) {
                context.remembered().get(generation).add(object);
            }
        }

        /** Looking for a younger pointer would cost as much as the scan that it might save. */
        @Override
        protected void rangeBarrier(@Address int target, @Address int first, int count, Runnable copy) {
            copy.run();
            if (generationOf(target) != 0 && RememberedFlag.claim(context.memory(), target)) {
                context.remembered().get(generationOf(target)).add(target);
            }
        }

        @Override
        protected @Address int prepareToPin(int slot) {
            MutatorWorld.Allocation hold = () -> PinnedBlocks.hold(context, roots().getPointer(slot));
            return world.allocateOrCollect(hold, () -> {
                collectStopped(context.tuning().generations() - 1, 0);
                return hold.attempt();
            });
        }

        private int generationOf(@Address int object) {
            return context.tuning().generationOf(BlockDescriptors.space(blocks.state(blocks.blockOf(object))));
        }

        @Override
        protected BaseMutator sibling(int slots) {
            return world.add(new ParallelMutator(slots));
        }

        @Override
        public void collect(Scope scope) {
            requireRunning();
            world.stopAndRun(
                    () -> collectStopped(scope == Scope.FULL ? context.tuning().generations() - 1 : 0, 0));
        }

        @Override
        public void inspect(Runnable inspection) {
            requireRunning();
            world.stopAndRun(() -> {
                retireNurseries();
                inspection.run();
            });
        }
    }
}
