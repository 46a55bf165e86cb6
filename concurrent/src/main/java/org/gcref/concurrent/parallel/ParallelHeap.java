package org.gcref.concurrent.parallel;

import java.util.List;
import java.util.Map;
import org.gcref.concurrent.blocks.Blocks;
import org.gcref.concurrent.runtime.AllocationBuffer;
import org.gcref.concurrent.runtime.FullMutator;
import org.gcref.concurrent.runtime.RememberedFlag;
import org.gcref.concurrent.runtime.RootedMutator;
import org.gcref.concurrent.runtime.World;
import org.gcref.concurrent.runtime.WorldHeap;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Layout;
import org.gcref.spec.Mutator;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.qual.Address;

/** Joins the blocks and the workers to mutators and safepoints. */
final class ParallelHeap implements WorldHeap {
    private final Parts parts;
    private final Blocks blocks;
    private final HeapObserver observer;
    private final World<ParallelMutator> world;
    private final Policy policy;
    private final Cycle cycle;

    ParallelHeap(Parts parts, HeapObserver observer) {
        this.parts = parts;
        this.observer = observer;
        blocks = parts.blocks();
        world = new World<>(parts.machine(), parts.memory());
        ParallelChecks.register(parts, world);
        policy = Policy.create(parts);
        cycle = new Cycle(parts);
    }

    @Override
    public Mutator attach(int slots) {
        world.safepoints().enter();
        return world.add(new ParallelMutator(slots));
    }

    /** Collects what is due, and everything if that leaves no room for the request. */
    private void collectFor(int request) {
        int all = parts.tuning().generations() - 1;
        int oldest = policy.oldestDue();
        collectStopped(oldest, request);
        if (oldest < all && !(parts.withinReserve(request) && parts.hasRun(request))) {
            collectStopped(all, request);
        }
    }

    private void collectStopped(int oldest, int request) {
        retireNurseries();
        boolean full = oldest == parts.tuning().generations() - 1;
        if (full) {
            observer.beforeCollection(Scope.FULL);
        } else {
            observer.beforePartialCollection(oldest);
        }
        cycle.collect(oldest, world.roots());
        Defragmenter.runIfNeeded(parts, full ? request : 0, world::roots);
        policy.collected(oldest);
        observer.afterCollection(Layout.UNSPECIFIED);
    }

    private void retireNurseries() {
        world.mutators().forEach(ParallelMutator::release);
    }

    @Override
    public World<?> world() {
        return world;
    }

    @Override
    public List<Region> regions() {
        return blocks.peekRegions(parts.memory().end(), (start, top, space) -> {
            int generation = parts.tuning().generationOf(space);
            return new Region(
                    start,
                    top,
                    Region.Use.OBJECTS,
                    generation,
                    space - parts.tuning().firstSpaceOf(generation));
        });
    }

    @Override
    public Map<String, Number> statistics() {
        return parts.statistics().report(parts, regions());
    }

    @Override
    public void close() {
        cycle.close();
    }

    private final class ParallelMutator extends FullMutator {
        /** The unused part of this mutator's nursery block. */
        private final AllocationBuffer nursery;

        ParallelMutator(int slots) {
            super(world, slots);
            nursery = new AllocationBuffer(parts.machine());
        }

        @Override
        protected @Address int reserve(long header) {
            int words = Header.size(header);
            @Address int object = parts.reserve().isLarge(words) ? Addresses.NULL : nursery.take(words);
            return object != Addresses.NULL ? object : refill(words);
        }

        @Override
        protected @Address int reservePinned(long header) {
            @Address int object = refill(parts.reserve().asLarge(Header.size(header)));
            if (object != Addresses.NULL) {
                blocks.pin(object, Header.size(header));
            }
            return object;
        }

        private @Address int refill(int words) {
            return world.allocateOrCollect(() -> takeBlocks(words, false), () -> {
                collectFor(words);
                return takeBlocks(words, true);
            });
        }

        private @Address int takeBlocks(int words, boolean justCollected) {
            int block = policy.take(words, justCollected);
            if (block == Blocks.NONE || parts.reserve().isLarge(words)) {
                return block == Blocks.NONE ? Addresses.NULL : blocks.start(block);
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
        protected void stored(@Address int object, @Address int value) {
            int generation = generationOf(object);
            if (generation > 0
                    && value != Addresses.NULL
                    && generationOf(value) < generation
                    && RememberedFlag.claim(parts.memory(), object)) {
                parts.remembered().get(generation).add(object);
            }
        }

        private int generationOf(@Address int object) {
            return parts.tuning().generationOf(Blocks.space(blocks.state(blocks.blockOf(object))));
        }

        @Override
        protected RootedMutator sibling(int slots) {
            return world.add(new ParallelMutator(slots));
        }

        @Override
        public void collect(Scope scope) {
            world.stopAndRun(
                    () -> collectStopped(scope == Scope.FULL ? parts.tuning().generations() - 1 : 0, 0));
        }

        @Override
        public void inspect(Runnable inspection) {
            world.stopAndRun(() -> {
                retireNurseries();
                inspection.run();
            });
        }
    }
}
