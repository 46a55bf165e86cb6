package org.gcref.concurrent.policy.marksweep;

import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.gcref.concurrent.scheduler.TerminationDetector;
import org.gcref.concurrent.scheduler.WorkerGang;
import org.gcref.concurrent.util.ImmutableList;
import org.gcref.spec.machine.Machine;

/**
 * The threads that help the cycle's own to empty its mark stack, a <em>round</em> at a time. Section 6 suggests them, and the
 * paper does not build them. Between rounds they sleep, so the marks then need no atomics.
 *
 * @param markers one for each worker. The first is the cycle's own, the <em>lead</em>.
 */
record MarkerHelpers(
        ImmutableList<ConcurrentMarker> markers,
        SharedMarkWork shared,
        TerminationDetector termination,
        WorkerGang gang) {

    static MarkerHelpers start(
            Machine machine, MarkSweepSettings settings, ConcurrentMarker lead, Supplier<ConcurrentMarker> helper) {
        int workers = settings.workers();
        ImmutableList<ConcurrentMarker> markers =
                ImmutableList.of(workers, worker -> worker == 0 ? lead : helper.get());
        SharedMarkWork shared = new SharedMarkWork(machine, lead.stack().capacity() / 2);
        TerminationDetector termination = new TerminationDetector(machine, workers);
        WorkerGang gang = new WorkerGang(machine, workers, worker -> {
            ConcurrentMarker marker = markers.get(worker);
            if (worker == 0) {
                work(marker, shared, termination, settings.quantum());
            } else {
                marker.begin();
                work(marker, shared, termination, settings.quantum());
                marker.end();
            }
        });
        return new MarkerHelpers(markers, shared, termination, gang);
    }

    private static void work(
            ConcurrentMarker marker, SharedMarkWork shared, TerminationDetector termination, int quantum) {
        MarkStack stack = marker.stack();
        marker.setParallel(true);
        do {
            while (stack.depth() > 0 || stack.takeFrom(shared)) {
                if (stack.offerHalfTo(shared)) {
                    termination.offerWork();
                }
                marker.scanQuantum(quantum);
            }
        } while (termination.awaitWork(shared::hasBatch));
        marker.setParallel(false);
    }

    /** Has all the markers scan what the lead's stack leads to. */
    void runRound() {
        termination.reset();
        gang.run();
    }

    /** Monitors call this and the next two at every step, so they make no streams. */
    boolean peekInRound() {
        for (ConcurrentMarker marker : markers.list()) {
            if (marker.peekParallel()) {
                return true;
            }
        }
        return false;
    }

    /** About how many entries wait to be scanned. */
    int peekSize() {
        int size = shared.peekSize();
        for (ConcurrentMarker marker : markers.list()) {
            size += marker.stack().depth();
        }
        return size;
    }

    /** The entries that wait or are in hand. */
    void peekEntries(LongConsumer reader) {
        shared.peekEntries(reader);
        for (ConcurrentMarker marker : markers.list()) {
            marker.peekEntries(reader);
        }
    }
}
