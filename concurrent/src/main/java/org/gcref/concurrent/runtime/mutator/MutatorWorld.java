package org.gcref.concurrent.runtime.mutator;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.runtime.roots.RootSet;
import org.gcref.concurrent.runtime.roots.SharedRoots;
import org.gcref.concurrent.runtime.safepoint.Safepoints;
import org.gcref.concurrent.runtime.weak.ReferencePolicy;
import org.gcref.concurrent.util.SpinLock;
import org.gcref.spec.Addresses;
import org.gcref.spec.Feature;
import org.gcref.spec.Guarantees;
import org.gcref.spec.machine.Cell;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** The mutators of one heap. Only a running thread changes the list, so it stands still while the world is stopped. */
public final class MutatorWorld<M extends BaseMutator> {
    private final Machine machine;
    private final HeapMemory memory;
    private final Safepoints safepoints;
    private final SpinLock membership;
    private final SpinLock thunkLinks;
    private final Cell<List<M>> mutators;
    private final SharedRoots sharedRoots;

    public MutatorWorld(Machine machine, HeapMemory memory) {
        this.machine = machine;
        this.memory = memory;
        safepoints = new Safepoints(machine);
        membership = new SpinLock(machine, "mutators.lock");
        thunkLinks = new SpinLock(machine, "thunks.lock");
        mutators = machine.cell("mutators", List.of());
        sharedRoots = new SharedRoots(machine, memory);
    }

    /** A collector's guarantees, with the features that it has by being built on this class. */
    public static Guarantees withFeatures(Guarantees own) {
        return own.withFeatures(
                        Feature.SPARKS,
                        Feature.WEAK_POINTERS,
                        Feature.FINALISERS,
                        Feature.STABLE_POINTERS,
                        Feature.BULK_COPY,
                        Feature.COMPARE_AND_SWAP,
                        Feature.IDENTITY_HASHES,
                        Feature.SOFT_REFERENCES,
                        Feature.PHANTOM_REFERENCES,
                        Feature.THUNK_KEYS)
                .refusingMisuse();
    }

    public SharedRoots sharedRoots() {
        return sharedRoots;
    }

    public Machine machine() {
        return machine;
    }

    public HeapMemory memory() {
        return memory;
    }

    public Safepoints safepoints() {
        return safepoints;
    }

    /** Held while one thunk is updated to another. */
    SpinLock thunkLinks() {
        return thunkLinks;
    }

    /** Attaches a running mutator, which {@code adder} makes and {@linkplain #add adds}. */
    public M attach(int slots, IntFunction<M> adder) {
        BaseMutator.require(slots >= 0, "a mutator cannot have a negative number of slots");
        safepoints.enter();
        M mutator = adder.apply(slots);
        mutator.guard.resume();
        mutator.resumed();
        return mutator;
    }

    /** Adds a mutator as the youngest. The calling thread must be running. */
    public M add(M mutator) {
        change(list -> list.add(mutator));
        return mutator;
    }

    void remove(BaseMutator mutator) {
        change(list -> list.removeIf(mutator::equals));
    }

    private void change(Consumer<List<M>> edit) {
        membership.lock();
        List<M> changed = new ArrayList<>(mutators.get());
        edit.accept(changed);
        mutators.set(List.copyOf(changed));
        membership.unlock();
    }

    /** The mutators, oldest first. */
    public List<M> mutators() {
        return mutators.get();
    }

    /** The same, for a judge. */
    public List<M> peekMutators() {
        return mutators.peek();
    }

    /** The world must be stopped. */
    public RootSet roots() {
        List<Words> slots = new ArrayList<>();
        for (M mutator : mutators()) {
            slots.add(mutator.roots());
        }
        return new RootSet(sharedRoots, slots);
    }

    /** Stops the world for a running mutator, after any other stop, and does some work in it. */
    public void stopAndRun(Runnable work) {
        while (!safepoints.tryStop()) {
            machine.announce("safepoint.lost-race");
        }
        runStopped(() -> {
            work.run();
            return Addresses.NULL;
        });
    }

    /** A way to find room for an object, which gives null if there is none. */
    @FunctionalInterface
    public interface Allocation {
        @Address
        int attempt();
    }

    /**
     * The slow path of allocation: tries {@code running}, again after any other thread's stop, and otherwise stops the
     * world for {@code stopped}. That must take its words before the world restarts. Afterwards other threads could use
     * up the room first, and this one would report out-of-memory within the share (SHARE-HONOURED).
     */
    public @Address int allocateOrCollect(Allocation running, Allocation stopped) {
        do {
            @Address int object = running.attempt();
            if (object != Addresses.NULL) {
                return object;
            }
        } while (!safepoints.tryStop());
        return runStopped(stopped);
    }

    /**
     * The last resort, after an allocation has failed: tries it again, with its collections clearing soft references
     * (SOFT-CLEARED-FIRST). Gives null at once if there has never been one.
     */
    @Address
    int withoutSoftReferences(Allocation again) {
        ReferencePolicy policy = sharedRoots.references().policy();
        if (!policy.beginClearing()) {
            return Addresses.NULL;
        }
        machine.announce("soft.clearing");
        @Address int object = again.attempt();
        policy.endClearing();
        return object;
    }

    private @Address int runStopped(Allocation work) {
        @Address int result;
        try {
            result = work.attempt();
        } catch (RuntimeException | Error e) {
            // The heap is in no state to be used: the stopped threads unwind instead of running on.
            machine.halt(e);
            throw e;
        }
        safepoints.restart();
        return result;
    }
}
