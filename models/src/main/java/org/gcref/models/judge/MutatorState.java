package org.gcref.models.judge;

import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Node;
import org.gcref.spec.MisuseException;
import org.gcref.spec.Mutator;

/** What the judge knows of one mutator between its operations: the reference's slots, and whether it is running. */
public abstract class MutatorState {
    private enum State {
        RUNNING,
        IN_OPERATION,
        IDLE,
        CLOSING
    }

    final CheckedHeap heap;
    final Referee referee;
    final ResultChecks results;
    final Mutator real;
    final @Nullable Node[] slots;
    private final String thread;
    final IntFunction<String> slotNames;
    private State state = State.RUNNING;
    private boolean spinning;
    private int line;

    MutatorState(CheckedHeap heap, Mutator real, @Nullable Node[] slots, String thread, IntFunction<String> names) {
        this.heap = heap;
        this.real = real;
        this.slots = slots;
        this.thread = thread;
        referee = heap.referee();
        results = new ResultChecks(referee);
        slotNames = names;
    }

    /** For one that has just been forked, at this line of the program. */
    void beginIdle(int forkLine) {
        state = State.IDLE;
        line = forkLine;
    }

    void idle() {
        synchronized (referee) {
            state = State.IDLE;
        }
        real.idle();
    }

    void resume() {
        real.resume();
        synchronized (referee) {
            leave();
            if (!referee.racing()) {
                referee.adoptRaces();
            }
        }
    }

    public void close() {
        synchronized (referee) {
            state = State.CLOSING;
        }
        real.close();
        synchronized (referee) {
            referee.mutators().removeIf(this::equals);
        }
    }

    /** Starts an operation on the object in a slot, if the reference allows it. */
    Node begin(int slot, Consumer<Node> rule) {
        synchronized (referee) {
            try {
                Node node = Node.dereference(get(slot));
                rule.accept(node);
                enter();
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
            synchronized (referee) {
                // A stop at the operation's safepoint may have adopted that update already.
                if (Node.resolve(object) != object
                        || Node.resolve(value) != value
                        || results.mayLag(object)
                        || results.mayLag(value)) {
                    throw new IllegalUse("was updated by another thread, and " + e.getMessage());
                }
            }
            throw e;
        }
    }

    /**
     * Keeps running operations until they say true. They do not count as progress, so a wait that never ends is a hang.
     */
    @SuppressWarnings("ThreadPriorityCheck") // The thread that is waited for may need this core.
    public void spinUntil(BooleanSupplier operations) {
        spinning = true;
        while (!operations.getAsBoolean()) {
            if (heap.isOnHardware()) {
                Thread.yield();
            }
        }
        spinning = false;
    }

    void enter() {
        state = State.IN_OPERATION;
    }

    void leave() {
        state = State.RUNNING;
        if (spinning) {
            heap.stopIfFailed();
        } else {
            heap.progress();
        }
        heap.witness().checkNotCollecting(name());
    }

    @Nullable
    Node get(int slot) {
        if (slot == Mutator.NULL) {
            return null;
        }
        slots[slot] = referee.updates().settle(slots[slot]);
        return slots[slot];
    }

    void set(int slot, @Nullable Node node) {
        slots[slot] = node;
    }

    /** LOCAL-IS-PRIVATE, for a slot. An operation reaches an object only through one. */
    void checkHeld(int slot) {
        if (referee.guarantees().localHeaps() && slot != Mutator.NULL) {
            RawHeap raw = referee.heap();
            OwnerCheck.checkHeld(raw, raw.view().ownerOf(real), real.peek(slot), () -> nameOf(slot));
        }
    }

    ResultChecks results() {
        return results;
    }

    List<@Nullable Node> resolvedSlots() {
        for (int slot = 0; slot < slots.length; slot++) {
            slots[slot] = Node.resolve(slots[slot]);
        }
        return Arrays.asList(slots);
    }

    boolean isBetweenOperations() {
        return state == State.RUNNING;
    }

    boolean isClosing() {
        return state == State.CLOSING;
    }

    Mutator real() {
        return real;
    }

    int slots() {
        return slots.length;
    }

    String name() {
        return thread.isEmpty() ? "the main thread" : thread;
    }

    String nameOf(int slot) {
        return slot == Mutator.NULL ? "null" : (thread.isEmpty() ? "" : thread + "'s ") + slotNames.apply(slot);
    }

    public CheckedHeap heap() {
        return heap;
    }

    /** Notes which line of its program this mutator is at, for failures. */
    public void at(int line) {
        this.line = line;
    }

    public int line() {
        return line;
    }
}
