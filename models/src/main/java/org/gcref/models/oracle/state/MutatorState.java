package org.gcref.models.oracle.state;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.AmbiguousRoots;
import org.gcref.reference.Node;
import org.gcref.spec.Mutator;

/** What the oracle knows of one mutator: the reference's slots beside the collector's, and what it is doing. */
public final class MutatorState {
    /** Whether the collector may count it as stopped. */
    public enum Activity {
        RUNNING,
        IN_OPERATION,
        IDLE,
        CLOSING
    }

    public Activity activity = Activity.RUNNING;

    /** Whether it is in a request to collect. */
    public boolean collecting;

    public final AmbiguousRoots raw = new AmbiguousRoots();

    private final Mutator real;
    private final RacingUpdates updates;
    private final @Nullable Node[] slots;
    private final String thread;
    private final IntFunction<String> slotNames;

    private AllocationRequest request = new AllocationRequest(0, false);
    private @Nullable Thread requester;
    private boolean wasFull;

    /** Whether each full collection during the allocation, of at least one, has left a soft reference that it could clear. */
    private Optional<Boolean> softRemained = Optional.empty();

    public MutatorState(
            Mutator real, RacingUpdates updates, @Nullable Node[] slots, String thread, IntFunction<String> slotNames) {
        this.real = real;
        this.updates = updates;
        this.slots = slots;
        this.thread = thread;
        this.slotNames = slotNames;
    }

    /** That of a mutator which this one has just forked. */
    public MutatorState fork(Mutator forked, String name) {
        MutatorState child = new MutatorState(forked, updates, slots.clone(), name, slotNames);
        child.activity = Activity.IDLE;
        child.raw.inherit(raw);
        return child;
    }

    public boolean isNull(int slot) {
        return slot == Mutator.NULL || slots[slot] == null;
    }

    public @Nullable Node get(int slot) {
        if (slot == Mutator.NULL) {
            return null;
        }
        slots[slot] = updates.settle(slots[slot]);
        return slots[slot];
    }

    public void set(int slot, @Nullable Node node) {
        slots[slot] = node;
    }

    List<@Nullable Node> resolvedSlots() {
        for (int slot = 0; slot < slots.length; slot++) {
            slots[slot] = Node.resolve(slots[slot]);
        }
        return Arrays.asList(slots);
    }

    public Mutator real() {
        return real;
    }

    public int slots() {
        return slots.length;
    }

    public String name() {
        return thread.isEmpty() ? "the main thread" : thread;
    }

    public String nameOf(int slot) {
        return slot == Mutator.NULL ? "null" : (thread.isEmpty() ? "" : thread + "'s ") + slotNames.apply(slot);
    }

    /** The calling thread is about to allocate. */
    public void beginAllocation(AllocationRequest wanted) {
        request = wanted;
        requester = Thread.currentThread();
        wasFull = false;
        softRemained = Optional.empty();
    }

    /** Says whether a collection during the allocation found no room for it in the share. */
    public boolean endAllocation() {
        requester = null;
        return wasFull;
    }

    /** A collection has ended, and left room for these requests. */
    public void sawUsed(Predicate<AllocationRequest> hasRoom) {
        wasFull |= requester != null && !hasRoom.test(request);
    }

    public boolean isAllocating() {
        return requester != null;
    }

    /** A full collection has ended. */
    public void sawSoft(boolean remain) {
        softRemained = Optional.of(remain && softRemained.orElse(true));
    }

    /** Whether the last allocation met full collections, and none of them cleared the soft references. */
    public boolean softRemained() {
        return softRemained.orElse(false);
    }

    /** The words that this mutator is waiting for, if it is allocating on the calling thread; otherwise 0. */
    public long requestOnThisThread() {
        return Thread.currentThread().equals(requester) ? request.words() : 0;
    }
}
