package org.gcref.concurrent.plan.concurrent;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.plan.concurrent.ConcurrentPlan.Room;
import org.gcref.concurrent.runtime.mutator.BaseHeap;
import org.gcref.concurrent.runtime.mutator.BaseMutator;
import org.gcref.concurrent.runtime.mutator.MutatorWorld;
import org.gcref.concurrent.runtime.roots.RawRoots;
import org.gcref.concurrent.runtime.safepoint.Safepoints;
import org.gcref.concurrent.runtime.weak.IdentityHashTable;
import org.gcref.concurrent.scheduler.CollectorLock;
import org.gcref.concurrent.scheduler.CollectorThread;
import org.gcref.spec.Addresses;
import org.gcref.spec.Entry;
import org.gcref.spec.Header;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Layout;
import org.gcref.spec.Mutator;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.qual.Address;

/** Joins a {@link ConcurrentPlan} to mutators, the collector thread and the pacer. */
public final class ConcurrentHeap implements BaseHeap {
    private final MutatorWorld<CycleMutator> world;
    private final Safepoints safepoints;
    private final ConcurrentContext context;
    private final ConcurrentPlan plan;
    private final Pacer pacer;
    private final CollectorLock collectorLock;
    private final CollectorThread collectorThread;
    private final CycleDriver cycles;

    public ConcurrentHeap(
            Machine machine,
            int words,
            Settings settings,
            HeapObserver observer,
            Function<ConcurrentContext, ConcurrentPlan> spaces) {
        MutatorWorld<CycleMutator> mutators = new MutatorWorld<>(machine, new HeapMemory(machine, words));
        world = mutators;
        safepoints = world.safepoints();
        context = ConcurrentContext.over(world, ConcurrentSettings.of(settings));
        plan = spaces.apply(context);
        pacer = context.pacer();
        pacer.ended(Scope.FULL, plan.empty());
        collectorLock = new CollectorLock(machine);
        collectorThread = new CollectorThread(machine);
        cycles = new CycleDriver(context, plan, observer, () -> retireAllocators(mutators), collectorThread);
    }

    private static void retireAllocators(MutatorWorld<CycleMutator> world) {
        world.mutators().forEach(CycleMutator::release);
    }

    @Override
    public Mutator attach(int slots) {
        return world.attach(slots, count -> world.add(new CycleMutator(count)));
    }

    /** The collector thread's work. Another thread's cycle may have met the request meanwhile. */
    private void serve() {
        collectorLock.take();
        if (collectorThread.isRequested()) {
            cycles.runDue();
        }
        collectorLock.pass();
    }

    /** Lets a running mutator wait or collect without holding up a stop. */
    private void whileIdle(Runnable work) {
        safepoints.leave();
        work.run();
        safepoints.enter();
    }

    /** Stops the world for a running mutator, between cycles. */
    private void stopBetweenCycles(Runnable work) {
        whileIdle(collectorLock::take);
        world.stopAndRun(work);
        collectorLock.pass();
    }

    /** Starts the cycle that is due, if one is, and holds the calling mutator back if the collector is behind. */
    private void pace(long header) {
        Room whole = pacer.room();
        Room own = plan.roomFor(header, whole);
        if (!pacer.isDue(whole, own)) {
            return;
        }
        if (context.settings().concurrent()) {
            collectorThread.request(this::serve);
            int words = Math.max(Header.size(header), context.pages().words());
            pacer.delay(whole, own, words).ifPresent(this::whileIdle);
        } else {
            stopBetweenCycles(() -> {
                Room now = pacer.room();
                if (pacer.isDue(now, plan.roomFor(header, now))) {
                    cycles.runStopped(pacer.isFullDue() ? Scope.FULL : Scope.MINOR);
                }
            });
        }
    }

    /**
     * Memory has run out. The cycle in hand may free some. Otherwise only a collection with the world stopped can show
     * that there is none, since a concurrent one leaves floating garbage (SHARE-HONOURED).
     */
    private @Address int awaitMemory(ConcurrentPlan.Allocator allocator, long header) {
        context.machine().announce("pacer.exhausted");
        whileIdle(collectorLock::take);
        @Address
        int object = world.allocateOrCollect(() -> allocator.refill(header), () -> {
            cycles.runStopped(Scope.FULL);
            return allocator.refill(header);
        });
        collectorLock.pass();
        return object;
    }

    @Override
    public MutatorWorld<?> world() {
        return world;
    }

    @Override
    public List<Region> regions() {
        return plan.regions();
    }

    private boolean movesNothing() {
        return plan.needs().layout() == Layout.UNMOVED;
    }

    @Override
    public Optional<List<Entry>> hashes() {
        return movesNothing() ? Optional.empty() : BaseHeap.super.hashes();
    }

    @Override
    public Map<String, Number> statistics() {
        return cycles.statistics();
    }

    @Override
    public void close() {
        collectorThread.shutDown();
        plan.close();
    }

    private final class CycleMutator extends DirtyingMutator {
        private final ConcurrentPlan.Allocator allocator;

        CycleMutator(int slots) {
            super(context, plan.needs(), slots);
            allocator = plan.newAllocator();
        }

        @Override
        protected @Address int take(long header) {
            return allocator.take(header);
        }

        @Override
        protected @Address int reserve(long header) {
            @Address int object = take(header);
            if (object == Addresses.NULL) {
                pace(header);
                object = allocator.refill(header);
            }
            return object != Addresses.NULL ? object : awaitMemory(allocator, header);
        }

        @Override
        protected @Address int reservePinned(long header) {
            return movesNothing() ? reserve(header) : super.reservePinned(header);
        }

        @Override
        protected @Address int prepareToPin(int slot) {
            return movesNothing() ? roots().getPointer(slot) : super.prepareToPin(slot);
        }

        @Override
        protected RawRoots scannedRawRoots() {
            return movesNothing() ? rawRoots() : super.scannedRawRoots();
        }

        @Override
        protected long hashOf(@Address int object) {
            return movesNothing() ? IdentityHashTable.ofAddress(object) : super.hashOf(object);
        }

        @Override
        protected void initialised(@Address int object) {
            context.machine().announce("barrier.allocation");
            allocator.initialised(object, barrier());
        }

        @Override
        protected BaseMutator sibling(int slots) {
            return world.add(new CycleMutator(slots));
        }

        @Override
        protected void release() {
            allocator.retire();
        }

        /** A thread that asks for a cycle would only wait for it, so it does the work itself, beside the others. */
        @Override
        public void collect(Scope scope) {
            requireRunning();
            if (context.settings().concurrent()) {
                whileIdle(() -> {
                    collectorLock.take();
                    cycles.runBesideMutators(scope);
                    collectorLock.pass();
                });
            } else {
                stopBetweenCycles(() -> cycles.runStopped(scope));
            }
        }

        /** If a cycle is one stop, it is one increment too. */
        @Override
        public void step() {
            if (!context.settings().concurrent()) {
                collect(Scope.FULL);
                return;
            }
            requireRunning();
            whileIdle(() -> {
                collectorLock.take();
                cycles.step();
                collectorLock.pass();
            });
        }

        @Override
        public void inspect(Runnable inspection) {
            requireRunning();
            stopBetweenCycles(() -> {
                retireAllocators(world);
                inspection.run();
            });
        }
    }
}
