package org.gcref.concurrent.policy.marksweep;

import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.gcref.concurrent.barrier.CrossingMap;
import org.gcref.concurrent.barrier.RootDirtyBits;
import org.gcref.concurrent.plan.concurrent.ConcurrentContext;
import org.gcref.concurrent.scheduler.Halts;
import org.gcref.spec.Addresses;
import org.gcref.spec.machine.Cell;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * Gives roots and dirty pages to the marker of the thread that runs the cycle, and calls the helpers when that has scanned a
 * quantum and still has work to spare. So a short trace wakes nobody, and the helpers' threads start with the first long one.
 */
final class Marking {
    /** With helpers, roots and pages gather on the stack, since each alone may lead to too little to share. */
    private static final int BATCH = 1024;

    private final ConcurrentContext context;
    private final MarkSweepSettings settings;
    private final MarkBits marks;
    private final CellTable cells;
    private final Words overflowed;
    private final Supplier<ConcurrentMarker> newMarker;
    private final ConcurrentMarker lead;
    private final Cell<Optional<MarkerHelpers>> helpers;
    private final int quantum;

    /** The depth at which the stack is drained before it is given more. */
    private final int batch;

    Marking(ConcurrentContext context, MarkSweepSettings settings, MarkBits marks, CellTable cells) {
        this.context = context;
        this.settings = settings;
        this.marks = marks;
        this.cells = cells;
        CrossingMap crossings = new CrossingMap(context.machine(), context.pages(), settings.parallel());
        Words overflow = context.machine().words("marks.overflowed", 1);
        overflowed = overflow;
        newMarker = () -> new ConcurrentMarker(context, settings, marks, cells, crossings, overflow);
        lead = newMarker.get();
        helpers = context.machine().cell("markers", Optional.empty());
        quantum = settings.parallel() ? settings.quantum() : context.pacer().quantum(context.pages());
        batch = settings.parallel() ? Math.min(BATCH, lead.stack().capacity() / 2) : 0;
    }

    ConcurrentMarker lead() {
        return lead;
    }

    /** Scans all that has been marked and not yet scanned, but for what has overflowed. */
    void drain() {
        while (lead.stack().depth() > 0) {
            lead.scanQuantum(quantum);
            if (settings.parallel() && lead.hasWorkToShare()) {
                context.machine().announce("markers.round");
                startedHelpers().runRound();
            }
        }
    }

    private MarkerHelpers startedHelpers() {
        return helpers.get().orElseGet(() -> {
            MarkerHelpers started = MarkerHelpers.start(context.machine(), settings, lead, newMarker);
            helpers.set(Optional.of(started));
            return started;
        });
    }

    private void drainFullBatch() {
        if (lead.stack().depth() >= batch) {
            drain();
        }
    }

    /** Marks what a slot leads to. The caller drains afterwards. */
    void markRoot(RootDirtyBits roots, int slot, boolean stopped) {
        shadeRoot(roots, slot, stopped);
        drainFullBatch();
    }

    /** The same, and scans nothing. */
    void shadeRoot(RootDirtyBits roots, int slot, boolean stopped) {
        @Address int pointer = roots.get(slot);
        @Address int value = pointer == Addresses.NULL ? pointer : lead.markValue(pointer);
        if (value != pointer) {
            if (stopped) {
                roots.replace(slot, value);
            } else {
                roots.revisit(slot);
            }
        }
    }

    /** Traces from a raw root. The word cannot be replaced, so an updated thunk that it points into is kept. */
    void markAmbiguous(long word, boolean stopped) {
        @Address int object = cells.objectAround(context.memory().addressIn(word), stopped);
        if (object != Addresses.NULL && !marks.isMarked(object)) {
            context.machine().announce("mark.ambiguous");
            lead.markWhateverIsAt(object);
            drain();
        }
    }

    /** Traces from a pointer that the final stop will look at again. */
    void markEarly(@Address int pointer) {
        lead.markValue(pointer);
        drain();
    }

    /** Traces from slots that have no dirty bits. The world must be stopped. */
    void markStopped(Words slots) {
        for (int slot = 0; slot < slots.length(); slot++) {
            if (slots.get(slot) != Addresses.NULL) {
                slots.set(slot, lead.markValue(slots.getPointer(slot)));
                drainFullBatch();
            }
        }
        drain();
    }

    /** Cleans the dirty pages, traces from the marked objects on them, and returns how many there were. */
    int cleanPages() {
        int pages = context.dirty().clean(page -> {
            if (lead.stack().depth() < batch) {
                lead.pushPage(page);
            } else {
                lead.scanPage(page);
            }
            drainFullBatch();
        });
        drain();
        return pages;
    }

    /** Scans the objects that a stack had no room for. Each pass that overflows again has marked more, so this ends. */
    void recover() {
        while (overflowed.get(0) != 0) {
            overflowed.set(0, 0);
            cleanPages();
        }
    }

    /** Ends the helpers' threads. No cycle may be running. */
    void shutDown() {
        if (settings.parallel()) {
            Halts.unlessHalted(
                    () -> helpers.get().ifPresent(started -> started.gang().shutDown()));
        }
    }

    Optional<MarkerHelpers> peekHelpers() {
        return helpers.peek();
    }

    /** Whether a word is in a marked object or a retrieved page, and still waits to be scanned. */
    boolean peekWaiting(@Address int word) {
        return peekEntries().anyMatch(entry -> MarkStackEntry.covers(entry, word));
    }

    /** The entries that wait or are in hand. */
    LongStream peekEntries() {
        LongStream.Builder entries = LongStream.builder();
        peekHelpers().ifPresentOrElse(started -> started.peekEntries(entries), () -> lead.peekEntries(entries));
        return entries.build();
    }
}
