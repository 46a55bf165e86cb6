package org.gcref.models.wrong;

import java.util.List;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.machine.Signal;
import org.gcref.spec.machine.Words;

/** Mistakes among the workers of the parallel collector. */
final class ParallelFaults {
    static final Fault TORN_CLAIM = new Fault(
            "claims with a read and a write", Invariant.FORWARDED_ONCE, 14, Sabotage.tornCas("parallel", "heap"));

    static final Fault EARLY_FORWARD = new Fault(
            "writes a copy's header after forwarding",
            Invariant.COPY_BEFORE_FORWARD,
            10,
            Sabotage.seam("parallel", Words.class, "heap", "setRelease", heap -> (given, real) -> {
                if (!Header.isForwarded((long) given[1])) {
                    return real.apply(given);
                }
                int copy = Header.target((long) given[1]);
                long header = heap.get(copy);
                heap.set(copy, 0);
                Object result = real.apply(given);
                heap.set(copy, header);
                return result;
            }));

    static final Fault UNCOUNTED = new Fault(
            "takes work without counting itself",
            Invariant.IDLE_MEANS_NO_WORK,
            14,
            Sabotage.seam("parallel", Words.class, "running", "getAndAdd", running -> {
                ThreadLocal<Boolean> uncounted = ThreadLocal.withInitial(() -> false);
                // The count goes up only as the worker is about to count itself down again.
                return (given, real) -> {
                    boolean late = uncounted.get();
                    uncounted.set((long) given[1] > 0);
                    if (late) {
                        running.getAndAdd(0, 1);
                    }
                    return uncounted.get() ? running.getVolatile(0) : real.apply(given);
                };
            }));

    /** Only the explorer can see this one: every interleaving of it is right. */
    static final Fault OPAQUE_UNLOCK = new Fault(
            "unlocks a pending set without a release",
            Invariant.NO_DATA_RACE,
            10,
            Sabotage.seam("parallel", Words.class, "pending1.lock", "setRelease", lock -> (given, real) -> {
                lock.setOpaque((int) given[0], (long) given[1]);
                return null;
            }));

    private ParallelFaults() {}

    static List<Fault> all() {
        return List.of(
                TORN_CLAIM,
                new Fault(
                        "claims a large object with a read and a write",
                        Invariant.ONE_OWNER_PER_BLOCK,
                        14,
                        Sabotage.tornCas("parallel", "block.claim")),
                EARLY_FORWARD,
                UNCOUNTED,
                OPAQUE_UNLOCK,
                new Fault(
                        "does not wake the idle workers",
                        Invariant.TERMINATES,
                        10,
                        Sabotage.seam(
                                "parallel",
                                Signal.class,
                                "work or termination",
                                "wake",
                                signal -> (given, real) -> null)),
                new Fault(
                        "forgets what it remembered",
                        Invariant.REMEMBERED_SET_COMPLETE,
                        10,
                        Sabotage.seam(
                                "parallel", Words.class, "remembered1.count", "get", count -> (given, real) -> 0L)),
                new Fault(
                        "never promotes eagerly",
                        Invariant.AGE_FOLLOWS_POLICY,
                        10,
                        Sabotage.secretly("parallel", "promotion", "aging")),
                new Fault(
                        "always promotes eagerly",
                        Invariant.AGE_FOLLOWS_POLICY,
                        10,
                        Sabotage.secretly("parallel", "promotion", "eager")),
                new Fault(
                        "duplicates without saying so",
                        Invariant.SHARING_PRESERVED,
                        14,
                        Sabotage.secretly("parallel", "duplicate-immutables", "true")));
    }
}
