package hotspot;

import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/** One heap's finaliser queue. Java gives a finaliser to a class, so an object gets one by pointing to a guardian. */
final class Finalisers {
    private final Queue<Cell> queue = new ConcurrentLinkedQueue<>();

    /** One for each guardian that has not run. The collection that finds the guardian dead clears it. */
    private final Set<Reference<Guardian>> pending = ConcurrentHashMap.newKeySet();

    private final class Guardian {
        private final Cell guarded;
        private final Reference<Guardian> self = new WeakReference<>(this);

        Guardian(Cell guarded) {
            this.guarded = guarded;
        }

        @Override
        @SuppressWarnings({"deprecation", "removal"}) // It is the only way to resurrect an object.
        protected void finalize() {
            guarded.guardian = null;
            queue.add(guarded);
            pending.remove(self);
        }
    }

    void add(Cell object) {
        Guardian guardian = new Guardian(object);
        pending.add(guardian.self);
        object.guardian = guardian;
    }

    /** Waits for the JVM's thread to run the finalisers of all that has been found dead. */
    void drain() {
        while (pending.stream().anyMatch(guardian -> guardian.refersTo(null))) {
            Thread.yield();
        }
    }

    Cell take() {
        return queue.poll();
    }
}
