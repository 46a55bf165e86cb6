package org.gcref.concurrent.cycles;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.gcref.concurrent.runtime.HeapMemory;
import org.gcref.concurrent.runtime.RootedMutator;
import org.gcref.concurrent.runtime.Safepoints;
import org.gcref.concurrent.runtime.World;
import org.gcref.concurrent.runtime.WorldHeap;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Layout;
import org.gcref.spec.Mutator;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.qual.Address;

/** Joins a {@link Space} to mutators, the daemon and the pacer. */
public final class CycleHeap implements WorldHeap {
    private final World<CycleMutator> world;
    private final Safepoints safepoints;
    private final CycleContext context;
    private final Space space;
    private final Pacer pacer;
    private final Turn turn;
    private final Daemon daemon;
    private final Cycles cycles;

    public CycleHeap(
            Machine machine,
            int words,
            Settings settings,
            HeapObserver observer,
            Function<CycleContext, Space> spaces) {
        World<CycleMutator> mutators = new World<>(machine, new HeapMemory(machine, words));
        world = mutators;
        safepoints = world.safepoints();
        context = CycleContext.over(world, CycleSettings.of(settings));
        space = spaces.apply(context);
        pacer = context.pacer();
        pacer.ended(Scope.FULL, space.empty());
        turn = new Turn(machine);
        daemon = new Daemon(machine);
        cycles = new Cycles(context, space, observer, () -> retireAllocators(mutators), daemon);
    }

    private static void retireAllocators(World<CycleMutator> world) {
        world.mutators().forEach(CycleMutator::release);
    }

    @Override
    public Mutator attach(int slots) {
        safepoints.enter();
        return world.add(new CycleMutator(slots));
    }

    /** The daemon's work. Another thread's cycle may have met the request meanwhile. */
    private void serve() {
        turn.take();
        if (daemon.isRequested()) {
            cycles.runDue();
        }
        turn.pass();
    }

    /** Lets a running mutator wait or collect without holding up a stop. */
    private void whileIdle(Runnable work) {
        safepoints.leave();
        work.run();
        safepoints.enter();
    }

    /** Stops the world for a running mutator, between cycles. */
    private void stopBetweenCycles(Runnable work) {
        whileIdle(turn::take);
        world.stopAndRun(work);
        turn.pass();
    }

    /** Starts the cycle that is due, if one is, and holds the calling mutator back if the collector is behind. */
    private void pace(int words) {
        long taken = pacer.allocated();
        if (!pacer.isDue(taken)) {
            return;
        }
        if (context.settings().concurrent()) {
            daemon.request(this::serve);
            pacer.delay(taken, Math.max(words, context.pages().words())).ifPresent(this::whileIdle);
        } else {
            stopBetweenCycles(() -> {
                if (pacer.isDue(pacer.allocated())) {
                    cycles.runStopped(pacer.isFullDue() ? Scope.FULL : Scope.MINOR);
                }
            });
        }
    }

    /**
     * Memory has run out. The cycle in hand may free some. Otherwise only a collection with the world stopped can show
     * that there is none, since a concurrent one leaves floating garbage (SHARE-HONOURED).
     */
    private @Address int awaitMemory(Space.Allocator allocator, long header) {
        context.machine().announce("pacer.exhausted");
        whileIdle(turn::take);
        @Address
        int object = world.allocateOrCollect(() -> allocator.refill(header), () -> {
            cycles.runStopped(Scope.FULL);
            return allocator.refill(header);
        });
        turn.pass();
        return object;
    }

    @Override
    public World<?> world() {
        return world;
    }

    @Override
    public List<Region> regions() {
        return space.regions();
    }

    @Override
    public Map<String, Number> statistics() {
        return cycles.statistics();
    }

    @Override
    public void close() {
        daemon.dismiss();
    }

    private final class CycleMutator extends Traced {
        private final Space.Allocator allocator;

        CycleMutator(int slots) {
            super(context, space.needs(), slots);
            allocator = space.newAllocator();
        }

        @Override
        protected @Address int reserve(long header) {
            @Address int object = allocator.take(header);
            if (object == Addresses.NULL) {
                pace(Header.size(header));
                object = allocator.refill(header);
            }
            return object != Addresses.NULL ? object : awaitMemory(allocator, header);
        }

        @Override
        protected @Address int reservePinned(long header) {
            return space.needs().layout() == Layout.UNMOVED ? reserve(header) : super.reservePinned(header);
        }

        @Override
        protected void initialised(@Address int object) {
            context.machine().announce("barrier.allocation");
            allocator.initialised(object, barrier());
        }

        @Override
        protected RootedMutator sibling(int slots) {
            return world.add(new CycleMutator(slots));
        }

        @Override
        protected void release() {
            allocator.retire();
        }

        /** A thread that asks for a cycle would only wait for it, so it does the work itself, beside the others. */
        @Override
        public void collect(Scope scope) {
            if (context.settings().concurrent()) {
                whileIdle(() -> {
                    turn.take();
                    cycles.runBesideMutators(scope);
                    turn.pass();
                });
            } else {
                stopBetweenCycles(() -> cycles.runStopped(scope));
            }
        }

        @Override
        public void inspect(Runnable inspection) {
            stopBetweenCycles(() -> {
                retireAllocators(world);
                inspection.run();
            });
        }
    }
}
