package org.gcref.models.wrong;

import java.util.List;
import org.gcref.spec.Invariant;

/** Mistakes in local heaps and in spark pools. */
final class LocalFaults {
    private static final String LOCAL = "local-heaps";

    private LocalFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "has no barrier on updates",
                        Invariant.ONLY_PROXIES_POINT_IN,
                        8,
                        Patch.of(
                                LOCAL,
                                "localheaps.Processor",
                                "if (!shared.areas().isLocal(value) ||",
                                "if (write == Write.UPDATE || !shared.areas().isLocal(value) ||")),
                new Fault(
                        "has no barrier on sparks",
                        Invariant.SPARKS_ARE_GLOBAL,
                        6,
                        Patch.of(
                                LOCAL,
                                "runtime.FullMutator",
                                "spark = share(object, false);",
                                "spark = root(object);")),
                new Fault(
                        "follows another's proxy",
                        Invariant.LOCAL_IS_PRIVATE,
                        10,
                        Patch.of(LOCAL, "localheaps.Processor", "throw new Obstacle(proxy);", "")),
                new Fault(
                        "forgets a proxy that survives a local collection",
                        Invariant.PROXIES_REMEMBERED,
                        8,
                        Patch.of(LOCAL, "localheaps.LocalCollection", "heap.proxies().add(proxy);", "")),
                new Fault(
                        "allocates mutable objects in the nursery",
                        Invariant.STICKY_STAYS_PUT,
                        4,
                        Patch.of(LOCAL, "localheaps.Processor", "Header.is(header, Kind.MUTABLE);", "false;")),
                new Fault(
                        "leaves every survivor local",
                        Invariant.STICKY_EMPTIED,
                        4,
                        Patch.of(
                                LOCAL,
                                "localheaps.Areas",
                                "return global ? HeapView.GLOBAL : owners.peek(block);",
                                "return 1;")),
                new Fault(
                        "frees a sticky block that holds a global object",
                        null,
                        10,
                        Patch.of(LOCAL, "localheaps.LocalSweep", "if (Areas.hasGlobalBit(header)) {", "if (false) {")),
                new Fault(
                        "misses the last slot of a local collection among threads",
                        Invariant.NOTHING_LOST,
                        12,
                        Patch.of(
                                LOCAL,
                                "localheaps.LocalCollection",
                                "for (int slot = 0; slot < slots.length();",
                                "for (int slot = shared.directory().peek().size() > 1 ? 1 : 0; slot < slots.length();")),
                new Fault(
                        "does not wake a requester when the owner goes idle",
                        Invariant.TERMINATES,
                        14,
                        Patch.of(LOCAL, "localheaps.Tenure", "vacated.wake();", "")),
                new Fault(
                        "resolves a proxy without a release",
                        Invariant.NO_DATA_RACE,
                        16,
                        Patch.of(LOCAL, "localheaps.Proxies", "memory.setRelease(proxy,", "memory.setOpaque(proxy,")),
                new Fault(
                        "pops the last spark without a race for it",
                        Invariant.SPARK_TAKEN_ONCE,
                        14,
                        Patch.of(
                                "cheney",
                                "runtime.SparkPool",
                                "top == bottom && ends.compareAndSet(TOP, top, top + 1);",
                                "top == bottom; ends.compareAndSet(TOP, top, Math.min(top, bottom) + 1);")),
                new Fault(
                        "drops a detached mutator's sparks",
                        Invariant.SPARK_TAKEN_ONCE,
                        6,
                        Patch.of("cheney", "runtime.Sparks", "entry.pool() == pool && empty", "entry.pool() == pool")));
    }
}
