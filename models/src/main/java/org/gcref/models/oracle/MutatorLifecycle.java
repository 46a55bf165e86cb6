package org.gcref.models.oracle;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.machine.RunThread;
import org.gcref.models.oracle.invariants.OwnershipCheck;
import org.gcref.models.oracle.state.MutatorState;
import org.gcref.reference.Node;
import org.gcref.spec.MisuseException;
import org.gcref.spec.Mutator;

/** What every operation of a {@link CheckedMutator} goes through, and its going idle and closing. */
public abstract class MutatorLifecycle {
    final CheckedHeap heap;
    final OracleState oracle;
    final MutatorState state;
    final ResultChecks results;
    final Mutator real;

    /** How many increments it has done since it did anything else, or a collection ended. */
    long increments;

    private boolean spinning;
    private int line;

    MutatorLifecycle(CheckedHeap heap, MutatorState state) {
        this.heap = heap;
        this.state = state;
        real = state.real();
        oracle = heap.oracle();
        results = new ResultChecks(oracle, state);
    }

    void idle() {
        synchronized (oracle) {
            state.activity = MutatorState.Activity.IDLE;
        }
        real.idle();
    }

    void resume() {
        real.resume();
        synchronized (oracle) {
            leave();
            if (!oracle.racing()) {
                oracle.adoptRaces();
            }
        }
    }

    /** Lets any collection that is waiting go ahead without this thread. */
    public void idleAndResume() {
        idle();
        resume();
    }

    public void close() {
        synchronized (oracle) {
            state.activity = MutatorState.Activity.CLOSING;
        }
        real.close();
        synchronized (oracle) {
            oracle.mutators().remove(state);
        }
    }

    /** Starts an operation on the object in a slot, if the reference allows it. */
    Node begin(int slot, Consumer<Node> rule) {
        synchronized (oracle) {
            Node node = allowed(slot, rule);
            enter();
            return node;
        }
    }

    /** The object in a slot, if the reference allows some use of it. */
    Node allowed(int slot, Consumer<Node> rule) {
        synchronized (oracle) {
            try {
                Node node = Node.dereference(state.get(slot));
                rule.accept(node);
                return node;
            } catch (MisuseException e) {
                throw new IllegalUse(String.valueOf(e.getMessage()));
            }
        }
    }

    /** Makes an operation that the reference allowed, which only a racing update can have made illegal since. */
    void perform(Node object, @Nullable Node value, Runnable operation) {
        try {
            operation.run();
        } catch (MisuseException e) {
            synchronized (oracle) {
                // A stop at the operation's safepoint may have adopted that update already.
                if (Node.resolve(object) != object
                        || Node.resolve(value) != value
                        || results.mayLag(object)
                        || results.mayLag(value)) {
                    leave();
                    throw new IllegalUse("was updated by another thread, and " + e.getMessage());
                }
            }
            throw e;
        }
    }

    /**
     * Keeps running operations until they say true. They do not count as progress, so a wait on a thread that never
     * finishes an operation is a hang.
     *
     * @return false if every other thread has ended or is waiting too, so that they never will
     */
    @SuppressWarnings("ThreadPriorityCheck") // The thread that is waited for may need this core.
    public boolean spinUntil(BooleanSupplier operations) {
        spinning = true;
        heap.waits.changed();
        boolean hopeless = false;
        for (long since = heap.waits.epoch(); !hopeless && !operations.getAsBoolean(); since = heap.waits.epoch()) {
            if (heap.waits.allFailed(state, since)) {
                // A stop shows a store that the collector has lost, and makes the others visible.
                inspect();
                hopeless = !operations.getAsBoolean() && heap.waits.allFailed(state, since);
            } else if (heap.isOnHardware()) {
                Thread.yield();
            }
        }
        heap.waits.changed();
        spinning = false;
        return !hopeless;
    }

    /** Counts a statement that made no operation as progress. */
    public void skip() {
        heap.progress();
    }

    /** Checks the whole heap without collecting. */
    public abstract void inspect();

    void enter() {
        state.activity = MutatorState.Activity.IN_OPERATION;
        increments = 0;
    }

    void leave() {
        state.activity = MutatorState.Activity.RUNNING;
        if (spinning) {
            heap.stopIfFailed();
        } else {
            heap.progress();
        }
        heap.checker().checkNotCollecting(state.name());
    }

    void checkHeld(int slot) {
        if (oracle.guarantees().localHeaps()) {
            OwnershipCheck.checkSlot(oracle.heap(), state, slot);
        }
    }

    public CheckedHeap heap() {
        return heap;
    }

    /** Notes which line of its program this mutator is at, for failures. */
    public void at(int line) {
        this.line = line;
        RunThread.at(line);
    }

    public int line() {
        return line;
    }
}
